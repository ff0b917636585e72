// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/standard.h"

#include "ofdm/pair_detector.h"
#include "ofdm/pss_correlator.h"
#include "schemes/code_detector.h"
#include "schemes/pilot_verifier.h"
#include "schemes/scheme_file.h"
#include "schemes/sync_signals.h"
#include "schemes/timing_correlator.h"
#include "schemes/transmitter.h"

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
    standard all;
    all.name = "ofdm";
    all.title = "OFDM";
    all.is_real = false;
    all.rate_hz = ofdm::rate_hz;
    all.search_width_hz = central_subcarriers * subcarrier_hz;
    all.min_input_rate_hz = all.search_width_hz;
    all.reach_hz = widest_offset_hz;
    all.dwells = { 4 * ofdm::frame_samples, 4 * ofdm::frame_samples, 2 * slot_samples };
    all.make_stages = make_stages;
    all.default_options = cell_transmitter::default_options();
    all.make_transmitter = [](const transmitter_config& settings) {
        return std::make_unique<cell_transmitter>(settings);
    };
    return all;
}

} // namespace gr::cellsync::schemes
