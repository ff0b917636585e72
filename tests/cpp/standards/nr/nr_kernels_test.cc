// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"
#include "standards/nr/pbch/carrier_choice.h"
#include "standards/nr/pss/matched_search.h"
#include "standards/nr/pss/prefix_search.h"
#include "standards/nr/sss/sss_matcher.h"
#include "standards/nr/sync_signals.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

/// Noise of power 1, and four symbols with prefixes of which the first is a PSS.
buffer<sample> block_in_noise(int root, int position, double offset, float snr)
{
    buffer<sample> samples = noise(6000, root);
    for (int symbol = 0; symbol < nr::block_symbols; ++symbol) {
        buffer<sample> body = symbol == 0 ? nr::pss_waveform(root, nr::fft_size)
                                          : noise(nr::fft_size, 9 + symbol);
        const float gain = std::sqrt(symbol == 0 ? snr / nr::fft_size : snr);
        for (int n = -nr::prefix_samples; n < nr::fft_size; ++n) {
            const int at = position + symbol * nr::symbol_samples + n;
            samples[at] += gain * body[dsp::wrap(n, nr::fft_size)] *
                           dsp::phasor(offset * at / nr::fft_size);
        }
    }
    return samples;
}

nr::pss_peak best_of(const std::vector<nr::pss_peak>& peaks)
{
    CHECK(!peaks.empty());
    return *std::max_element(
        peaks.begin(), peaks.end(), [](const auto& a, const auto& b) {
            return a.level < b.level;
        });
}

} // namespace

TEST(nr_sss_matcher_equals_a_plain_correlation)
{
    const buffer<sample> seen = noise(nr::sync_length, 4);
    for (int root = 0; root < nr::roots; ++root) {
        nr::sss_matcher matcher;
        matcher.add(seen, root, 2);
        std::array<float, nr::groups> scores;
        matcher.scores_by_group(scores);
        for (int group = 0; group < nr::groups; ++group) {
            const nr::sync_sequence sent = nr::sss(nr::roots * group + root);
            float best = 0;
            for (int lane = 0; lane < nr::sss_matcher::delays; ++lane) {
                const double delay = 2 + (lane - 3.5) * nr::sss_matcher::delay_step;
                sample sum = 0;
                for (int n = 0; n < nr::sync_length; ++n)
                    sum += seen[n] * sent[n] * dsp::phasor(n * delay / nr::fft_size);
                best = std::max(best, dsp::power(sum) / dsp::energy(seen));
            }
            CHECK_NEAR(best, scores[group], 1e-3);
        }
    }
}

TEST(nr_matched_search_equals_a_plain_correlation)
{
    for (int root = 0; root < nr::roots; ++root) {
        const int step = 41 * (root - 1); // odd steps look half a chip later
        const int position = 1000 + 768 * root + std::abs(step) % 2;
        const buffer<sample> samples = block_in_noise(root, position, step / 2.0, 0.3F);
        std::vector<nr::pss_peak> peaks;
        nr::matched_search(nr::numerology(15), 0, 1e-6)
            .run({ 0, samples, 1, memory() },
                 std::vector{ step - 1, step, step + 1 },
                 peaks);
        const nr::pss_peak best = best_of(peaks);
        CHECK(best.root == root && best.position == position &&
              best.offset == step / 2.0);

        buffer<sample> sent = nr::pss_waveform(root, nr::fft_size);
        dsp::rotate(sent, 0, step / 2.0 / nr::fft_size, sent.data());
        const auto window = span<const sample>(samples).part(position, nr::fft_size);
        const double plain = dsp::power(dsp::correlate(window, sent.data())) /
                             dsp::energy(sent) / (dsp::energy(window) / nr::fft_size);
        CHECK_NEAR(
            plain, best.level, 0.2 * plain); // they estimate the noise over other spans
    }
}

TEST(nr_prefix_finder_equals_plain_sums)
{
    const buffer<sample> samples = block_in_noise(0, 3001, 0.2, 2);
    const auto plain_sum = [&](int position) {
        sample sum = 0;
        for (int symbol = 0; symbol < nr::block_symbols; ++symbol)
            for (int n = 1; n <= nr::prefix_samples; ++n)
                if (const int at = position + symbol * nr::symbol_samples - n;
                    at + nr::fft_size < length(samples))
                    sum += samples[at + nr::fft_size] * std::conj(samples[at]);
        return sum;
    };

    int first = nr::prefix_samples;
    for (nr::prefix_finder finder(samples, 0); !finder.is_done();) // so that all pass
        for (const nr::prefix_match& match : finder.next()) {
            CHECK(std::abs(match.turn - plain_sum(match.position)) < 1e-3);
            CHECK(match.position >= first &&
                  match.position < first + nr::symbol_samples + 16);
            for (int position = first; position < first + nr::symbol_samples;
                 position += 2)
                CHECK(std::abs(plain_sum(position)) < 1.001 * std::abs(match.turn));
            first += nr::symbol_samples;
        }
    CHECK_EQUAL(length(samples) / nr::symbol_samples - 3, first / nr::symbol_samples);
}

TEST(nr_prefix_finder_passes_the_same_share_of_noise_at_any_level)
{
    for (const float gain : { 1e-4F, 1.0F, 3.0F }) {
        buffer<sample> samples = noise(std::size_t{ 2000 } * nr::symbol_samples, 3);
        dsp::scale(samples, gain, samples.data());
        int passed = 0;
        for (nr::prefix_finder finder(samples, 5); !finder.is_done();)
            passed += length(finder.next());
        CHECK_NEAR(0.39, passed / 2000.0, 0.06);
    }
}

TEST(nr_prefix_search_finds_any_offset_at_any_position)
{
    dsp::random source(5);
    for (int trial = 0; trial < 60; ++trial) {
        const int position = 30 + source.below(4800);
        const double offset = 100 * source.uniform() - 50;
        std::vector<nr::pss_peak> peaks;
        nr::prefix_search(50, 1e-6).run(block_in_noise(trial % 3, position, offset, 2),
                                        peaks);
        const nr::pss_peak best = best_of(peaks);
        CHECK_EQUAL(trial % 3, best.root);
        CHECK_NEAR(position, best.position, 0.5);
        CHECK_NEAR(offset, best.offset, 0.1);
    }
}

TEST(nr_carrier_is_chosen_only_when_one_fits)
{
    constexpr double hz = 806.55e6;
    const auto chosen = [&](double seen_hz,
                            nr::estimate rotation_hz,
                            std::optional<nr::estimate> drift_ppm) {
        const auto found = nr::choose_carrier({ seen_hz, 130, drift_ppm, rotation_hz },
                                              nr::numerology(15));
        return found ? found->frequency_hz : 0;
    };
    CHECK_EQUAL(hz, chosen(hz - 70e3, { -hz, 100 }, {}));
    CHECK_EQUAL(0.0,
                chosen(hz - 70e3, { -hz, 900 }, {})); // too weak to tell by the phase
    CHECK_EQUAL(hz, chosen(hz - 70e3, { -hz, 900 }, { { 85, 2 } }));
    CHECK_EQUAL(hz + 20e3,
                chosen(hz + 20e3, { -hz - 20e3, 50 }, { { 0, 0.2 } })); // off the raster
    CHECK_EQUAL(hz,
                chosen(hz, { -hz + 7000, 50 }, { { 0, 0.2 } })); // without the phase term
}

} // namespace gr::cellsync::testing
