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

#include <mutex>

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

stage_list make_stages(const stage_options& options, bool full_width)
{
    const scheme design = load_scheme(options.scheme).at_width(full_width);
    stage_list stages;
    stages.push_back(timing_stage(design, options));
    stages.push_back(group_stage(design, options));
    stages.push_back(
        std::make_unique<pilot_verifier>(design, options, pilot_verifier::config{}));
    return stages;
}

search_mode mode_of(const scheme& design)
{
    const sampling grid = design.grid();
    search_mode mode;
    mode.name = design.full_width ? "full" : "middle";
    mode.rate_hz = grid.rate_hz();
    mode.search_width_hz = design.seen_subcarriers() * grid.spacing_hz;
    mode.min_input_rate_hz = mode.search_width_hz;
    mode.reach_hz = widest_offset_hz * (grid.rate_hz() / ofdm::rate_hz);
    mode.dwells = { 4 * grid.frame_samples(),
                    4 * grid.frame_samples(),
                    2 * grid.slot_samples() };
    mode.make_stages = [full_width = design.full_width](const stage_options& options) {
        return make_stages(options, full_width);
    };
    return mode;
}

const standard& with_scheme(const std::string& source);

standard describe(const scheme& design)
{
    standard described;
    described.name = "ofdm";
    described.title = "OFDM";
    described.is_real = false;
    described.frame_s = design.grid().frame_s();
    described.modes = { mode_of(design) };
    if (design.has_wide_pattern())
        described.modes.push_back(mode_of(design.at_width(true)));
    described.with_scheme = with_scheme;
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
    described.echo_reach_hz = described.search_width_hz();
    described.send_with<cell_transmitter>();
    return described;
}

/// Schemes that are sampled alike share a description.
const standard& with_scheme(const std::string& source)
{
    static std::mutex guard;
    static std::map<std::tuple<double, int, int, int>, standard> known;
    const scheme design = load_scheme(source);
    const std::tuple key{ design.spacing_hz,
                          design.grid().narrow_slot_samples,
                          design.central_subcarriers(),
                          design.at_width(true).seen_subcarriers() };
    const std::lock_guard held(guard);
    return known.try_emplace(key, describe(design)).first->second;
}

} // namespace

standard describe() { return describe(scheme()); }

} // namespace gr::cellsync::schemes
