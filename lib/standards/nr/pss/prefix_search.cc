// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pss/prefix_search.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "dsp/vectorised.h"
#include "standards/nr/sync_signals.h"

namespace gr::cellsync::nr {

namespace {

// The first two tests only save work, so they let much noise through.
constexpr double prefix_pass_share = 0.1;
constexpr double sign_pass_probability = 3e-5;

constexpr double timing_error = prefix_samples / 2.0;
constexpr int sign_count = sync_length - 1;

// The prefix is looked for at every second sample.
constexpr int steps = symbol_samples / 2;
constexpr int padded_steps = 144;
constexpr int product_steps = padded_steps + 16;
constexpr int samples_read = 2 * product_steps + fft_size;

/// For each step of a symbol's time: how well a prefix that starts there matches the end.
struct prefix_matches {
    alignas(64) std::array<float, padded_steps> re{};
    alignas(64) std::array<float, padded_steps> im{};
};
using recent_matches = std::array<prefix_matches, block_symbols>;

CELLSYNC_VECTORISED void match_prefixes(const sample* samples, prefix_matches& out)
{
    std::array<float, product_steps> re;
    std::array<float, product_steps> im;
    for (std::size_t m = 0; m < product_steps; ++m) {
        const sample* const at = samples + 2 * m;
        const sample pair =
            at[fft_size] * std::conj(at[0]) + at[fft_size + 1] * std::conj(at[1]);
        re[m] = pair.real();
        im[m] = pair.imag();
    }
    for (std::size_t m = 0; m < padded_steps + 8; ++m) { // nine steps, as three of three
        re[m] += re[m + 1] + re[m + 2];
        im[m] += im[m + 1] + im[m + 2];
    }
    for (std::size_t m = 0; m < padded_steps; ++m) {
        out.re[m] = re[m] + re[m + 3] + re[m + 6];
        out.im[m] = im[m] + im[m + 3] + im[m + 6];
    }
}

/// The step with the largest sum over the symbols; -1 when its power is under `least`.
CELLSYNC_VECTORISED int best_step(const recent_matches& four, float least)
{
    std::array<float, padded_steps> powers;
    float best = 0;
#pragma omp simd reduction(max : best)
    for (std::size_t m = 0; m < padded_steps; ++m) {
        const float re = four[0].re[m] + four[1].re[m] + four[2].re[m] + four[3].re[m];
        const float im = four[0].im[m] + four[1].im[m] + four[2].im[m] + four[3].im[m];
        powers[m] = re * re + im * im;
        best = powers[m] > best ? powers[m] : best;
    }
    if (!(best > least))
        return -1;
    return static_cast<int>(std::find(powers.begin(), powers.end(), best) -
                            powers.begin());
}

/// Bit k says that values k and k + 1 have opposite signs.
using sign_changes = std::array<std::uint64_t, fft_size / 64>;

constexpr int signs_per_word = 32;

/// At least the first `count` bits. `values` has one more than all the bits.
CELLSYNC_VECTORISED void changes_of(const sample* values, int count, sign_changes& bits)
{
    bits = {};
    for (int word = 0; word * signs_per_word < count; ++word, values += signs_per_word) {
        std::uint32_t packed = 0;
#pragma omp simd reduction(| : packed)
        for (std::size_t k = 0; k < signs_per_word; ++k) {
            const float along = values[k + 1].real() * values[k].real() +
                                values[k + 1].imag() * values[k].imag();
            packed |= (along < 0 ? 1U : 0U) << static_cast<std::uint32_t>(k);
        }
        bits[word / 2] |= std::uint64_t{ packed } << (word % 2 * signs_per_word);
    }
}

using padded_symbol = std::array<sample, fft_size + 1>;

struct sign_tables {
    static constexpr int fractions = 16;

    sign_tables()
    {
        for (int root = 0; root < roots; ++root) {
            padded_symbol values{};
            std::copy(pss(root).begin(), pss(root).end(), values.begin());
            changes_of(values.data(), sign_count, sent[root]);
        }
        for (int n = 0; n <= fractions; ++n)
            dsp::phase_ramp(0, (0.5 - double(n) / fractions) / fft_size, shifts[n]);
    }

    /// What takes away an offset of about so many subcarriers, from -1/2 to 1/2.
    const sample* shift(double fraction) const
    {
        return shifts[dsp::round_to_int((fraction + 0.5) * fractions)].data();
    }

    std::array<sign_changes, roots> sent{};
    alignas(64) std::array<std::array<sample, fft_size>, fractions + 1> shifts{};
};

struct sign_match {
    int wrong = 0;
    int shift = 0;
    int root = 0;
};

/// The best of those with at most `most_wrong` signs wrong, if there is one.
CELLSYNC_VECTORISED sign_match
best_sign_match(const sign_changes& seen,
                int shifts,
                const std::array<sign_changes, roots>& sent,
                int most_wrong)
{
    constexpr std::uint64_t high_mask = ~std::uint64_t{ 0 } >> (128 - sign_count);
    sign_match best{ most_wrong + 1 };
    for (int word = 0; 64 * word < shifts; ++word) {
        std::uint64_t low = seen[word], high = seen[word + 1], beyond = seen[word + 2];
        for (int shift = 64 * word; shift < std::min(shifts, 64 * (word + 1)); ++shift) {
#pragma GCC unroll 3
            for (int root = 0; root < roots; ++root) {
                const int wrong =
                    __builtin_popcountll(low ^ sent[root][0]) +
                    __builtin_popcountll((high & high_mask) ^ sent[root][1]);
                if (__builtin_expect(wrong < best.wrong, 0))
                    best = { wrong, shift, root };
            }
            low = low >> 1 | high << 63;
            high = high >> 1 | beyond << 63;
            beyond >>= 1;
        }
    }
    return best;
}

/// The stream is seldom in the cache, and the CPU fetches too late by itself.
void fetch_symbol(span<const sample> samples, std::size_t first)
{
    constexpr std::size_t per_line = 64 / sizeof(sample);
    const std::size_t end = std::min(samples.size(), first + symbol_samples);
    for (; first < end; first += per_line)
        __builtin_prefetch(&samples[first]);
}

} // namespace

prefix_search::prefix_search(double max_offset, double false_alarm_probability)
    : d_reach(std::min(widest_reach, static_cast<int>(max_offset) + 1)),
      d_prefix_threshold(
          std::log(double{ symbol_samples } / prefix_samples / prefix_pass_share)),
      d_most_wrong_signs(
          static_cast<int>((sign_count - dsp::normal_threshold(sign_pass_probability) *
                                             std::sqrt(sign_count)) /
                           2)),
      d_threshold(
          std::log(roots * (2 * d_reach + 1) * timing_error / false_alarm_probability))
{
}

void prefix_search::run(span<const sample> samples, std::vector<pss_peak>& out)
{
    constexpr double terms = block_symbols * prefix_samples;
    recent_matches matches;
    std::array<float, block_symbols> energies{};
    std::array<sample, samples_read> padded{};
    for (std::size_t symbol = 0; (symbol + 1) * symbol_samples <= samples.size();
         ++symbol) {
        auto from = samples.from(symbol * symbol_samples);
        if (from.size() < padded.size()) {
            std::fill(
                std::copy(from.begin(), from.end(), padded.begin()), padded.end(), 0);
            from = padded;
        }
        match_prefixes(from.data(), matches[symbol % block_symbols]);
        energies[symbol % block_symbols] = dsp::energy(from.part(steps, symbol_samples));
        fetch_symbol(samples, (symbol + 1) * symbol_samples + samples_read);
        if (symbol + 1 < block_symbols)
            continue;

        const double power = (energies[0] + energies[1] + energies[2] + energies[3]) /
                             (block_symbols * symbol_samples);
        const int step = best_step(
            matches, static_cast<float>(d_prefix_threshold * terms * power * power));
        if (step < 0)
            continue;
        sample turn = 0;
        for (const prefix_matches& each : matches)
            turn += sample(each.re[step], each.im[step]);
        const auto start =
            static_cast<double>((symbol + 1 - block_symbols) * symbol_samples);
        test_symbol(samples, start + 2 * step + prefix_samples, dsp::turns_of(turn), out);
    }
}

void prefix_search::test_symbol(span<const sample> samples,
                                double position,
                                double fraction,
                                std::vector<pss_peak>& out)
{
    // On a loaded carrier every symbol comes here, so this reading is a rough one.
    static const sign_tables tables;
    const auto start = static_cast<std::size_t>(position);
    dsp::multiply(
        samples.part(start, fft_size), tables.shift(fraction), d_forward.input().data());
    d_forward.run_centred(d_forward.input().data(), d_bins.data());
    sign_changes changes;
    changes_of(&d_bins[fft_size / 2 + sync_lowest_bin - d_reach],
               sign_count + 2 * d_reach,
               changes);
    const sign_match best =
        best_sign_match(changes, 2 * d_reach + 1, tables.sent, d_most_wrong_signs);
    if (best.wrong > d_most_wrong_signs)
        return;

    std::array<sample, sync_length> seen;
    d_reader.read(samples,
                  { position, fraction / fft_size },
                  sync_lowest_bin - d_reach + best.shift,
                  seen);
    d_fit.add(seen, pss(best.root).data(), sync_first);
    const block_channel channel = d_fit.solve({ 0, timing_error, HUGE_VAL });
    // As a matched filter would have it: the share of the energy, times the length.
    const double level = -sync_length * std::expm1(-channel.score / (sync_length - 1));
    if (channel.score >= d_threshold)
        out.push_back({ position + channel.delay,
                        fraction + best.shift - d_reach,
                        best.root,
                        level,
                        level / d_threshold });
}

} // namespace gr::cellsync::nr
