// SPDX-License-Identifier: GPL-3.0-or-later
// How often each step of the W-CDMA search passes what is no cell, beside what it was
// asked for. The argument is the number of dwells of each input.
#include "dsp/kernels.h"
#include "dsp/random.h"
#include "sim/scene_renderer.h"
#include "standards/wcdma/code_group/ssc_decoder.h"
#include "standards/wcdma/receiver/carrier_view.h"
#include "standards/wcdma/scrambling_code/code_picker.h"
#include "standards/wcdma/slot_timing/hgc_correlator.h"
#include "support/text.h"

#include <iostream>

using namespace gr::cellsync;

namespace {

// Far looser than the defaults, so that it can be measured.
constexpr double asked = 0.05;

constexpr int candidates_per_dwell = 20;
constexpr int dwell_samples = wcdma::dwell_frames * wcdma::frame_samples;

struct background {
    const char* name;
    const char* scene;
    double rate_hz;
    bool has_sch; ///< step 1 is then right to pass
};

buffer<sample> render(const background& kind, int seed)
{
    const double step = kind.rate_hz / wcdma::rate_hz;
    buffer<sample> samples(dsp::round_to_int(dwell_samples * step));
    scene_renderer(load_scene(kind.scene),
                   { kind.rate_hz, {}, static_cast<std::uint64_t>(seed) })
        .render(samples);
    if (step == 1)
        return samples;
    buffer<sample> upsampled;
    dsp::resampler({ step, 0.44, 0.56 }).push(samples, upsampled);
    return upsampled;
}

bool passes_firmly(stage& step, const dwell& input, std::vector<wcdma::slot_timing> in)
{
    results_of<wcdma::slot_timing> earlier;
    earlier.items = std::move(in);
    const finding_list& out = step.run(input, earlier);
    return out.size() > 0 && out[0].firm;
}

void measure(const background& kind, int dwells)
{
    wcdma::hgc_correlator::config settings;
    settings.false_alarm_probability = asked;
    wcdma::hgc_correlator wide(settings);
    settings.max_offset_hz = 3e3;
    wcdma::hgc_correlator narrow(settings);
    wcdma::ssc_decoder groups({ asked });
    wcdma::code_picker bank({ asked });
    wcdma::carrier_view view;

    std::array<double, 5> rates{};
    const auto count = [&](int column, bool passed, int per_dwell) {
        rates[column] += passed ? 1.0 / (dwells * per_dwell) : 0;
    };
    for (int seed = 0; seed < dwells; ++seed) {
        buffer<sample> samples = render(kind, seed);
        scratch memory;
        const dwell input = make_dwell(0, samples, memory);
        count(0, !kind.has_sch && passes_firmly(narrow, input, {}), 1);
        count(1, !kind.has_sch && passes_firmly(wide, input, {}), 1);

        view.load(input, {}, 0);
        dsp::random source(seed, 1);
        for (int trial = 0; trial < candidates_per_dwell; ++trial) {
            // The cell of a scene has its SCH at the start of each slot.
            wcdma::slot_timing timing;
            timing.position = wcdma::slot_samples * source.below(wcdma::frame_slots) +
                              600 + source.below(3900);
            count(2, passes_firmly(groups, input, { timing }), candidates_per_dwell);

            wcdma::cell_track track;
            track.code = source.below(wcdma::primary_codes);
            track.position = timing.position;
            const auto decision = bank.decide(view.stream(),
                                              track.code / wcdma::codes_per_group,
                                              view.place(track).frame_start);
            count(3, decision && decision->firm, candidates_per_dwell);
            count(4,
                  view.confirm(track, wcdma::carrier_view::frequency::unknown, asked),
                  candidates_per_dwell);
        }
    }
    std::cout << "| " << kind.name;
    for (int column = 0; column < length(rates); ++column)
        std::cout << " | "
                  << (kind.has_sch && column < 2 ? "" : fixed_text(rates[column], 4));
    std::cout << " |" << std::endl;
}

} // namespace

int main(int argc, char** argv)
{
    const int dwells = argc > 1 ? std::atoi(argv[1]) : 100; // NOLINT: 0 is refused below
    if (dwells < 1) {
        std::cerr << "usage: bench_wcdma_false_alarms [DWELLS]\n";
        return 2;
    }
    std::cout << "\nFalse alarms, with " << asked << " asked of each step\n\n"
              << "| Input | Step 1, 3 kHz | Step 1, 150 kHz | Step 2 | Step 3, bank | "
                 "Step 3, long sum |\n"
              << "|---|---|---|---|---|---|\n";
    const char* const noise = R"({"noise_dbfs": 0, "cells": []})";
    measure({ "White noise", noise, wcdma::rate_hz, false }, dwells);
    measure({ "Noise at 2.4 MS/s", noise, 2.4e6, false }, dwells);
    measure({ "An idle cell, at wrong timings",
              R"({"cells": [{"standard": "wcdma", "id": 9, "load": 0}]})",
              wcdma::rate_hz,
              true },
            dwells);
}
