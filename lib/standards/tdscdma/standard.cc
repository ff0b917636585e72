// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/standard.h"

#include "standards/tdscdma/bch/bch_decoder.h"
#include "standards/tdscdma/dwpts/dwpts_correlator.h"
#include "standards/tdscdma/midamble/midamble_detector.h"
#include "standards/tdscdma/multiframe/multiframe_tracker.h"
#include "standards/tdscdma/multiframe/phase_extractor.h"
#include "standards/tdscdma/transmitter.h"

namespace gr::cellsync::tdscdma {

namespace {

stage_list make_stages(const stage_options& options)
{
    stage_list stages;
    stages.push_back(std::make_unique<dwpts_correlator>(
        dwpts_correlator::config{ options.max_offset_hz, options.max_clock_ppm }));
    stages.push_back(std::make_unique<midamble_detector>(midamble_detector::config{}));
    stages.push_back(std::make_unique<phase_extractor>(phase_extractor::config{}));
    stages.push_back(std::make_unique<multiframe_tracker>(multiframe_tracker::config{}));
    stages.push_back(std::make_unique<bch_decoder>(bch_decoder::config{}));
    return stages;
}

/// TS 25.142 4.2 names the bands by letters. Each range has the number that LTE gives it.
std::vector<channel_run> channels()
{
    struct band {
        int number;
        int low_mhz;
        int high_mhz;
    };
    constexpr std::array<band, 8> bands{ {
        { 34, 2010, 2025 }, // a
        { 39, 1880, 1920 }, // f
        { 40, 2300, 2400 }, // e
        { 38, 2570, 2620 }, // d
        { 33, 1900, 1920 }, // a
        { 35, 1850, 1910 }, // b
        { 36, 1930, 1990 }, // b
        { 37, 1910, 1930 }, // c
    } };
    constexpr int channels_per_mhz = 5;
    constexpr double raster_hz = 1e6 / channels_per_mhz;
    constexpr int edge_channels = 4; // half a carrier

    std::vector<channel_run> runs;
    for (const band& each : bands) {
        const int first = each.low_mhz * channels_per_mhz + edge_channels;
        const int last = each.high_mhz * channels_per_mhz - edge_channels;
        runs.push_back({ each.number,
                         "TDD",
                         first * raster_hz,
                         raster_hz,
                         first,
                         last - first + 1 });
    }
    return runs;
}

} // namespace

standard describe()
{
    search_mode mode;
    mode.rate_hz = rate_hz;
    mode.min_input_rate_hz = chip_rate_hz;
    mode.search_width_hz = chip_rate_hz;
    mode.reach_hz = 200e3;
    // Dwells overlap by three subframes, TS0 and DwPTS, so each BCH block is whole in
    // one.
    const int step = sync_bank::most_subframes * subframe_samples;
    const int overlap = 3 * subframe_samples + slot_start(1) * samples_per_chip;
    mode.dwells = { step + overlap, step, subframe_samples };
    mode.make_stages = make_stages;
    mode.finds_swapped = true;

    standard described;
    described.name = "tdscdma";
    described.title = "TD-SCDMA";
    described.frame_s = utra::frame_s;
    described.modes = { mode };
    described.fields = {
        { &cell::sequence,
          field_rule::of_frame,
          "",
          [](const cell& record) { return *record.sequence; } },
    };
    described.raster = { utra::grid_hz };
    described.channels = channels();
    described.echo_reach_hz = chip_rate_hz; // a cut carrier shows half of it away
    described.identity_wait_s = utra::identity_wait_s;
    described.low_chip_rate = true;
    described.send_with<cell_transmitter>();
    return described;
}

} // namespace gr::cellsync::tdscdma
