// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/standard.h"

#include "standards/nr/bands.h"
#include "standards/nr/pbch/pbch_decoder.h"
#include "standards/nr/pss/pss_correlator.h"
#include "standards/nr/sib1/sib1_decoder.h"
#include "standards/nr/sss/sss_detector.h"
#include "standards/nr/transmitter.h"
#include "support/text.h"

namespace gr::cellsync::nr {

namespace {

constexpr double burst_overlap_s = 0.0005; // so that a dwell's end cuts no block for good

stage_list make_stages(const numerology& spacing, const stage_options& options)
{
    const int scs_khz = spacing.scs_khz();
    stage_list stages;
    stages.push_back(std::make_unique<pss_correlator>(
        pss_correlator::config{ scs_khz, options.max_offset_hz, options.max_clock_ppm }));
    stages.push_back(std::make_unique<sss_detector>(sss_detector::config{ scs_khz }));
    stages.push_back(std::make_unique<pbch_decoder>(
        pbch_decoder::config{ scs_khz, options.max_clock_ppm }));
    stages.push_back(std::make_unique<sib1_decoder>(sib1_decoder::config{ scs_khz }));
    return stages;
}

search_mode mode_of(const numerology& spacing)
{
    const auto samples_in = [&](double seconds) {
        return dsp::round_to_int(seconds * spacing.rate_hz());
    };
    search_mode mode;
    mode.name = std::to_string(spacing.scs_khz());
    mode.rate_hz = spacing.rate_hz();
    mode.search_width_hz = (sync_length + 1) * spacing.spacing_hz();
    mode.min_input_rate_hz = mode.search_width_hz;
    mode.reach_hz = pss_correlator::reach_hz(spacing);
    // Four bursts of the usual period.
    mode.dwells = { samples_in(4 * usual_period_s + burst_overlap_s),
                    samples_in(4 * usual_period_s),
                    samples_in(burst_overlap_s) };
    mode.glance_length = samples_in(usual_period_s + burst_overlap_s);
    mode.is_foreign_at = [spacing](double hz) {
        return band_has_other_spacing_only(hz, spacing.scs_khz());
    };
    mode.make_stages = [spacing](const stage_options& options) {
        return make_stages(spacing, options);
    };
    mode.takes_any_level = true;
    return mode;
}

std::string beams_phrase(const cell& record)
{
    std::vector<std::string> indices;
    for (const int index : *record.beams)
        indices.push_back(std::to_string(index));
    return (indices.size() == 1 ? "beam " : "beams ") + join(indices, " ");
}

std::vector<field_rule> fields()
{
    return {
        { &cell::scs_khz,
          field_rule::identity,
          "SCS",
          [](const cell& record) { return std::to_string(*record.scs_khz) + " kHz"; } },
        { &cell::gscn,
          field_rule::latest,
          "GSCN",
          [](const cell& record) { return "GSCN " + std::to_string(*record.gscn); } },
        { &cell::beams, field_rule::latest, "", beams_phrase },
        { &cell::beam_rsrp_dbfs },
        { &cell::ssb_period_ms,
          field_rule::latest,
          "",
          [](const cell& record) {
              return "every " + std::to_string(*record.ssb_period_ms) + " ms";
          } },
        { &cell::k_ssb },
        { &cell::cell_barred,
          field_rule::latest,
          "",
          [](const cell& record) {
              return std::string(*record.cell_barred ? "barred" : "");
          } },
        { &cell::rsrp_dbfs, field_rule::level },
        { &cell::rsrq_db, field_rule::level },
    };
}

/// The record does not say how wide CORESET#0 is. This holds the usual 48 resource
/// blocks.
double sib1_rate_hz(const cell& record)
{
    const bool sends_sib1 = record.k_ssb.value_or(0) < mib::k_ssb_without_sib1;
    return sends_sib1 && !record.mcc ? 768e3 * record.scs_khz.value_or(15) : 0;
}

} // namespace

standard describe()
{
    standard described;
    described.name = "nr";
    described.title = "NR";
    described.frame_s = frame_s;
    described.modes = { mode_of(numerology(15)), mode_of(numerology(30)) };
    described.symbol_rates_hz = { 14e3, 28e3 };
    described.fields = fields();
    described.raster = { 100e3, raster_points };
    described.channels = channels();
    described.identity_rate_hz = sib1_rate_hz;
    described.identity_wait_s = 2e-3 * longest_period_ms;
    described.least_listen_s = 1e-3 * longest_period_ms + burst_overlap_s;
    described.send_with<cell_transmitter>();
    return described;
}

} // namespace gr::cellsync::nr
