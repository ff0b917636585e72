// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/standard.h"

#include "standards/gsm/bcch/bcch_decoder.h"
#include "standards/gsm/fcch/fcch_detector.h"
#include "standards/gsm/sch/sch_decoder.h"
#include "standards/gsm/transmitter.h"

namespace gr::cellsync::gsm {

namespace {

stage_list make_stages(const stage_options& options)
{
    stage_list stages;
    stages.push_back(
        std::make_unique<fcch_detector>(fcch_detector::config{ options.max_offset_hz }));
    stages.push_back(
        std::make_unique<sch_decoder>(sch_decoder::config{ options.max_clock_ppm }));
    stages.push_back(std::make_unique<bcch_decoder>(bcch_decoder::config{}));
    return stages;
}

/// TS 45.005 2. Band 900 is ER-GSM, which holds R-GSM, E-GSM and P-GSM.
std::vector<channel_run> channels()
{
    const auto run = [](int band, double first_hz, int first, int last) {
        return channel_run{ band,  "FDD",           first_hz, channel_spacing_hz,
                            first, last - first + 1 };
    };
    return { run(900, 935.0e6, 0, 124),     run(900, 918.2e6, 940, 1023),
             run(1800, 1805.2e6, 512, 885), run(850, 869.2e6, 128, 251),
             run(1900, 1930.2e6, 512, 810), run(450, 460.6e6, 259, 293),
             run(480, 489.0e6, 306, 340) };
}

} // namespace

standard describe()
{
    search_mode mode;
    mode.rate_hz = rate_hz;
    mode.min_input_rate_hz = channel_spacing_hz;
    mode.search_width_hz = channel_spacing_hz;
    mode.reach_hz = reach_hz;
    // A dwell always holds two SCH bursts, and each burst is whole in one dwell.
    const int step = dsp::round_to_int((2 * sync_period + 1) * frame_samples);
    const int slot = dsp::round_to_int(frame_samples / timeslots);
    mode.dwells = { step + 2 * slot, step, slot };
    mode.make_stages = make_stages;

    standard described;
    described.name = "gsm";
    described.title = "GSM";
    described.frame_s = frame_s;
    described.modes = { mode };
    described.symbol_rates_hz = { bit_rate_hz };
    described.fields = { { &cell::frame_number, field_rule::of_frame } };
    described.raster = { channel_spacing_hz };
    described.channels = channels();
    described.identity_wait_s =
        4 * multiframe * frame_s + mode.dwell_s(); // from SI4 to SI3
    described.calibration_s = 0.8;
    described.send_with<cell_transmitter>();
    return described;
}

} // namespace gr::cellsync::gsm
