// SPDX-License-Identifier: GPL-3.0-or-later
#include "wcdma/standard.h"

#include "wcdma/bands.h"
#include "wcdma/bch_decoder.h"
#include "wcdma/hgc_correlator.h"
#include "wcdma/scrambling_correlator.h"
#include "wcdma/ssc_decoder.h"
#include "wcdma/transmitter.h"

namespace gr::cellsync::wcdma {

namespace {

stage_list make_stages(const stage_options& options)
{
    hgc_correlator::config slots;
    slots.max_offset_hz = std::min(options.max_offset_hz, reach_hz);
    slots.max_clock_ppm = options.max_clock_ppm;
    slots.excluded = options.hints.excluded;
    slots.pass_masked = true;

    // The hints serve every standard that is searched, and not all ids are ours.
    const auto is_code = [](int id) { return id >= 0 && id < primary_codes; };
    scrambling_correlator::config codes;
    for (const excluded_cell& each : options.hints.excluded)
        if (is_code(each.id))
            codes.rejected.push_back(each.id);
    for (const int id : options.hints.neighbours)
        if (is_code(id))
            codes.neighbours.push_back(id);

    stage_list stages;
    stages.push_back(std::make_unique<hgc_correlator>(slots));
    stages.push_back(std::make_unique<ssc_decoder>(ssc_decoder::config{}));
    stages.push_back(std::make_unique<scrambling_correlator>(codes));
    stages.push_back(std::make_unique<bch_decoder>(bch_decoder::config{}));
    return stages;
}

} // namespace

standard describe()
{
    standard wcdma;
    wcdma.name = "wcdma";
    wcdma.title = "W-CDMA";
    wcdma.rate_hz = rate_hz;
    wcdma.min_input_rate_hz = 2.4e6; // holds over half of the signal
    wcdma.search_width_hz = chip_rate_hz;
    wcdma.reach_hz = reach_hz;
    wcdma.dwells = { dwell_frames * frame_samples,
                     dwell_frames * frame_samples,
                     frame_samples / 2 };
    wcdma.make_stages = make_stages;
    wcdma.finds_swapped = true;
    wcdma.channels = channels();
    wcdma.default_options = cell_transmitter::default_options();
    wcdma.make_transmitter = [](const transmitter_config& settings) {
        return std::make_unique<cell_transmitter>(settings);
    };
    return wcdma;
}

} // namespace gr::cellsync::wcdma
