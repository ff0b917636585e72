// SPDX-License-Identifier: GPL-3.0-or-later
// The error rates of multiframe synchronisation in one condition, as CSV.
// tdscdma_multiframe.py runs it for each condition of the study.
#include "common/tdscdma_baselines.h"
#include "dsp/kernels.h"
#include "sim/scene_renderer.h"
#include "standards/tdscdma/multiframe/phase_extractor.h"
#include "support/text.h"

#include <gr_cellsync/tdscdma_trellis.h>

#include <iostream>
#include <map>

namespace {

using namespace gr::cellsync;
using namespace gr::cellsync::tdscdma;

struct condition {
    int subframes;
    double offset_hz;
    double late_chips;
    std::string fading;
};

/// A cell whose identity and nominal timing the receiver knows.
struct trial {
    found_cell known;
    std::vector<int> states_sent;
    buffer<sample> signal;
};

trial draw_trial(const condition& given, dsp::random& source)
{
    trial drawn;
    const int skipped = source.below(subframes_per_multiframe);
    std::vector<std::string> run;
    while (length(drawn.states_sent) < skipped + given.subframes) {
        const int sequence = source.below(2);
        run.emplace_back(sequence_names[sequence]);
        for (int place = 0; place < subframes_per_multiframe; ++place)
            drawn.states_sent.push_back(sequence * subframes_per_multiframe + place);
    }
    drawn.states_sent.erase(drawn.states_sent.begin(),
                            drawn.states_sent.begin() + skipped);
    drawn.states_sent.resize(given.subframes);

    scene whole;
    scene_cell& sent = whole.cells.emplace_back();
    sent.record.standard = "tdscdma";
    sent.record.id = drawn.known.id = source.below(cell_ids);
    sent.record.sequence = join(run, ",");
    sent.record.power_dbfs = 0;
    sent.record.offset_hz = given.offset_hz;
    sent.record.frame_start =
        given.late_chips * samples_per_chip - skipped * subframe_samples;
    sent.options["load"] = 0;
    sent.fading = given.fading;
    drawn.known.record = sent.record;
    drawn.signal.resize(std::size_t{ subframe_samples } * given.subframes);
    scene_renderer(whole, { rate_hz, {}, source.bits() }).render(drawn.signal);
    return drawn;
}

bool trellis_is_right(span<const sample> values, const trial& drawn)
{
    tdscdma_trellis trellis(length(values));
    int state = 0;
    for (const sample value : values)
        state = trellis.push(value);
    return state == drawn.states_sent.back() + 1;
}

using error_counts = std::map<std::pair<std::string, double>, int>;

void run_trial(const trial& drawn,
               span<const double> snrs_db,
               dsp::random& source,
               error_counts& errors)
{
    static phase_extractor combined({ "combined" });
    static phase_extractor strongest({ "strongest" });
    // Only TS0 and DwPTS are read, so only they need noise.
    constexpr std::size_t read_samples = std::size_t{ samples_per_chip } * slot_start(1);
    buffer<sample> noise(read_samples * drawn.states_sent.size());
    for (sample& value : noise)
        value = source.noise();

    buffer<sample> received = drawn.signal;
    double amplitude = 0;
    for (const double snr_db : snrs_db) {
        const double wanted = std::sqrt(samples_per_chip / dsp::from_db(snr_db));
        for (std::size_t index = 0; index < drawn.states_sent.size(); ++index)
            dsp::add_scaled({ &noise[index * read_samples], read_samples },
                            static_cast<float>(wanted - amplitude),
                            &received[index * subframe_samples]);
        amplitude = wanted;

        std::vector<phased_cell> out;
        scratch memory;
        for (phase_extractor* rule : { &combined, &strongest })
            rule->process({ 0, received, 1, memory }, { &drawn.known, 1 }, out);
        const auto count = [&](const char* name, bool is_right) {
            errors[{ name, snr_db }] += is_right ? 0 : 1;
        };
        count("trellis", trellis_is_right(out[0].phases, drawn));
        count("trellis on the strongest path", trellis_is_right(out[1].phases, drawn));
        for (const baselines::detector& each : baselines::detectors) {
            const auto found = baselines::detect(each, out[0].phases);
            count(each.name, drawn.states_sent[found.first_value] == found.state);
        }
    }
}

} // namespace

int main(int argc, char** argv)
{
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() < 6) {
        std::cerr << "usage: TRIALS SUBFRAMES OFFSET_HZ LATE_CHIPS FADING SNR_DB...\n";
        return 2;
    }
    const int trials = std::stoi(words[0]);
    const condition given{
        std::stoi(words[1]), std::stod(words[2]), std::stod(words[3]), words[4]
    };
    std::vector<double> snrs_db;
    for (std::size_t index = 5; index < words.size(); ++index)
        snrs_db.push_back(std::stod(words[index]));

    error_counts errors;
    for (int index = 0; index < trials; ++index) {
        dsp::random source(1, index);
        run_trial(draw_trial(given, source), snrs_db, source, errors);
    }
    for (const auto& [point, count] : errors)
        std::cout << point.first << ',' << point.second << ','
                  << static_cast<double>(count) / trials << '\n';
}
