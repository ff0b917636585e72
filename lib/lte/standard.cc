// SPDX-License-Identifier: GPL-3.0-or-later
#include "lte/standard.h"

#include "lte/bands.h"
#include "lte/pbch_decoder.h"
#include "lte/pilot_verifier.h"
#include "lte/sib1/decoder.h"
#include "lte/sync_signals.h"
#include "lte/transmitter.h"
#include "ofdm/pair_detector.h"
#include "ofdm/pss_correlator.h"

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

} // namespace

standard describe()
{
    standard lte;
    lte.name = "lte";
    lte.title = "LTE";
    lte.rate_hz = ofdm::rate_hz;
    lte.min_input_rate_hz = 0.96e6; // holds PSS and SSS
    lte.search_width_hz = central_subcarriers * 15e3;
    lte.reach_hz =
        250e3; // five points of the raster, which the front end's filter still holds
    // 80 ms always holds a whole PBCH block.
    lte.dwells = { 8 * ofdm::frame_samples, 8 * ofdm::frame_samples, 2 * slot_samples };
    lte.long_dwell = 4;
    lte.make_stages = make_stages;
    lte.identity_rate_hz = sib1_rate_hz;
    lte.channels = channels();
    lte.default_options = cell_transmitter::default_options();
    lte.make_transmitter = [](const transmitter_config& settings) {
        return std::make_unique<cell_transmitter>(settings);
    };
    return lte;
}

} // namespace gr::cellsync::lte
