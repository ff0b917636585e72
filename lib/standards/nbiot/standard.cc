// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/standard.h"

#include "phy/eutra/bands.h"
#include "phy/ofdm/fields.h"
#include "standards/nbiot/npbch/npbch_decoder.h"
#include "standards/nbiot/npss/npss_correlator.h"
#include "standards/nbiot/nsss/nsss_detector.h"
#include "standards/nbiot/sib1/sib1_decoder.h"
#include "standards/nbiot/transmitter.h"

namespace gr::cellsync::nbiot {

namespace {

stage_list make_stages(const stage_options& options)
{
    stage_list stages;
    stages.push_back(std::make_unique<npss_correlator>(
        npss_correlator::config{ options.max_offset_hz, options.max_clock_ppm }));
    stages.push_back(std::make_unique<nsss_detector>(nsss_detector::config{}));
    stages.push_back(std::make_unique<npbch_decoder>(npbch_decoder::config{}));
    stages.push_back(std::make_unique<sib1_decoder>(sib1_decoder::config{}));
    return stages;
}

/// LTE's, but for TDD, whose frames differ.
std::vector<channel_run> fdd_channels()
{
    std::vector<channel_run> runs;
    for (const channel_run& run : eutra::channels())
        if (run.duplex == std::string("FDD"))
            runs.push_back(run);
    return runs;
}

} // namespace

standard describe()
{
    search_mode mode;
    mode.rate_hz = rate_hz;
    mode.min_input_rate_hz = 200e3;
    mode.search_width_hz = carrier_width_hz;
    mode.reach_hz = npss_correlator::widest_offset_hz;
    // The stages add up from dwell to dwell, so a longer one would only cost memory.
    constexpr int dwell_samples = nsss_period * frame_samples;
    mode.dwells = { dwell_samples, dwell_samples, frame_samples };
    mode.make_stages = make_stages;

    standard described;
    described.name = "nbiot";
    described.title = "NB-IoT";
    described.host = "lte";
    described.frame_s = ofdm::frame_s;
    described.modes = { mode };
    described.symbol_rates_hz = { symbol_rate_hz };
    described.fields = {
        { &cell::operation_mode,
          field_rule::latest,
          "Mode",
          [](const cell& record) { return *record.operation_mode; } },
        ofdm::ports_field(),
        { &cell::raster_offset_hz },
        { &cell::rsrp_dbfs, field_rule::level },
    };
    described.raster = { eutra::raster_hz };
    described.channels = fdd_channels();
    // Only the MIB-NB says how far off the raster the carrier lies.
    described.may_lie_in = [](const cell& record, const channel_run& /*run*/) {
        return record.raster_offset_hz.has_value();
    };
    described.states_band = [](const cell& record) { return record.mcc.has_value(); };
    described.identity_wait_s = 1.28; // two of the rarest repetitions of SIB1-NB
    described.least_listen_s = 2 * mode.dwell_s(); // weak cells need the sum of two
    described.send_with<cell_transmitter>();
    return described;
}

} // namespace gr::cellsync::nbiot
