// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/standard.h"

#include "phy/eutra/bands.h"
#include "phy/ofdm/fields.h"
#include "phy/ofdm/pss/pss_correlator.h"
#include "phy/ofdm/sss/pair_detector.h"
#include "standards/lte/pbch/pbch_decoder.h"
#include "standards/lte/pilots/pilot_verifier.h"
#include "standards/lte/sib1/decoder.h"
#include "standards/lte/sync_signals.h"
#include "standards/lte/transmitter.h"

namespace gr::cellsync::lte {

namespace {

stage_list make_stages(const stage_options& options)
{
    stage_list stages;
    stages.push_back(std::make_unique<ofdm::pss_correlator>(
        sync_signals(),
        ofdm::pss_correlator::config{ options.max_offset_hz, options.max_clock_ppm }));
    ofdm::pair_detector::config pairs;
    pairs.expected.codes = options.hints.neighbours;
    stages.push_back(std::make_unique<ofdm::pair_detector>(sync_signals(), pairs));
    stages.push_back(std::make_unique<pilot_verifier>(pilot_verifier::config{}));
    stages.push_back(std::make_unique<pbch_decoder>(pbch_decoder::config{}));
    stages.push_back(std::make_unique<sib1_decoder>(sib1_decoder::config{}));
    return stages;
}

std::vector<field_rule> fields()
{
    return {
        { &cell::duplex,
          field_rule::of_carrier,
          "Duplex",
          [](const cell& record) { return *record.duplex; } },
        { &cell::n_rb,
          field_rule::latest,
          "RB",
          [](const cell& record) { return std::to_string(*record.n_rb) + " RB"; } },
        ofdm::ports_field(),
        ofdm::prefix_field(),
        { &cell::phich_duration },
        { &cell::phich_resource },
        { &cell::rsrp_dbfs, field_rule::level },
        { &cell::rsrq_db, field_rule::level },
    };
}

} // namespace

standard describe()
{
    search_mode mode;
    mode.rate_hz = ofdm::rate_hz;
    mode.min_input_rate_hz = 0.96e6; // holds PSS and SSS
    mode.search_width_hz = central_subcarriers * 15e3;
    // Five points of the raster, which the front end's filter still holds.
    mode.reach_hz = 250e3;
    // 80 ms always holds a whole PBCH block.
    mode.dwells = { 8 * ofdm::frame_samples, 8 * ofdm::frame_samples, 2 * slot_samples };
    mode.long_dwell = 4;
    mode.make_stages = make_stages;

    standard described;
    described.name = "lte";
    described.title = "LTE";
    described.frame_s = ofdm::frame_s;
    described.modes = { mode };
    described.symbol_rates_hz = { 14e3, 12e3 }; // TS 36.211 6.12: either prefix

    described.fields = fields();
    described.raster = { raster_hz };
    described.channels = channels();
    described.may_lie_in = [](const cell& record, const channel_run& run) {
        return record.duplex.value_or(run.duplex) == run.duplex;
    };
    described.states_band = [](const cell& record) { return record.mcc.has_value(); };
    described.echo_reach_hz = mode.search_width_hz;
    described.identity_rate_hz = sib1_rate_hz;
    described.send_with<cell_transmitter>();
    return described;
}

} // namespace gr::cellsync::lte
