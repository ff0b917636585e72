// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/standard.h"

#include "phy/ofdm/fields.h"
#include "phy/ofdm/pss/pss_correlator.h"
#include "phy/ofdm/sss/pair_detector.h"
#include "standards/schemes/codes/code_detector.h"
#include "standards/schemes/definition/scheme_file.h"
#include "standards/schemes/pilots/pilot_verifier.h"
#include "standards/schemes/signals/sync_signals.h"
#include "standards/schemes/timing_correlator.h"
#include "standards/schemes/transmitter.h"

namespace gr::cellsync::schemes {

namespace {

std::unique_ptr<stage> timing_stage(const scheme& design, const stage_options& options)
{
    if (!design.has_primary())
        return std::make_unique<timing_correlator>(
            design, options, timing_correlator::config{});
    return std::make_unique<ofdm::pss_correlator>(
        make_sync_format(design),
        ofdm::pss_correlator::config{ options.max_offset_hz, options.max_clock_ppm });
}

std::unique_ptr<stage> group_stage(const scheme& design, const stage_options& options)
{
    if (!design.uses_pair_detector())
        return std::make_unique<code_detector>(design, options, code_detector::config{});
    ofdm::pair_detector::config settings;
    settings.expected = expectation_of(design, options);
    return std::make_unique<ofdm::pair_detector>(make_sync_format(design), settings);
}

stage_list make_stages(const stage_options& options)
{
    const scheme design = load_scheme(options.scheme);
    stage_list stages;
    stages.push_back(timing_stage(design, options));
    stages.push_back(group_stage(design, options));
    stages.push_back(
        std::make_unique<pilot_verifier>(design, options, pilot_verifier::config{}));
    return stages;
}

} // namespace

standard describe()
{
    search_mode mode;
    mode.rate_hz = ofdm::rate_hz;
    mode.search_width_hz = central_subcarriers * subcarrier_hz;
    mode.min_input_rate_hz = mode.search_width_hz;
    mode.reach_hz = widest_offset_hz;
    mode.dwells = { 4 * ofdm::frame_samples, 4 * ofdm::frame_samples, 2 * slot_samples };
    mode.make_stages = make_stages;

    standard described;
    described.name = "ofdm";
    described.title = "OFDM";
    described.is_real = false;
    described.frame_s = ofdm::frame_s;
    described.modes = { mode };
    described.hints = {
        { "scheme", "NAME", "for --standard ofdm: a preset, or a JSON file" },
        { "frame-start",
          "N",
          "OFDM schemes: a sample at which a frame is known to begin" },
        { "antennas", "N", "OFDM schemes: the known number of antennas" },
        { "first-layer-group", "N", "OFDM schemes: the known first-layer group" },
    };
    described.fields = {
        ofdm::ports_field(),
        ofdm::prefix_field(),
        { &cell::scheme,
          field_rule::identity,
          "Scheme",
          [](const cell& record) { return *record.scheme; } },
    };
    described.raster = { 100e3 }; // only for the steps of a scan
    described.echo_reach_hz = mode.search_width_hz;
    described.send_with<cell_transmitter>();
    return described;
}

} // namespace gr::cellsync::schemes
