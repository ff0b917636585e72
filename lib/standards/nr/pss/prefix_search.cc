// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pss/prefix_search.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "dsp/vector_rows.h"
#include "dsp/vectorised.h"
#include "standards/nr/sync_signals.h"

namespace gr::cellsync::nr {

namespace {

// The first two tests only save work, so they let much noise through.
constexpr float prefix_threshold = 5; // passed by four in ten of its symbols
constexpr double sign_pass_probability = 3e-5;

constexpr double timing_error = prefix_samples / 2.0;
constexpr int sign_count = sync_length - 1;

/// Bit k says that values k and k + 1 have opposite signs.
using sign_changes = std::array<std::uint64_t, fft_size / 64>;

/// The value of its bit in each lane where two neighbours have opposite signs.
template <class Row>
CELLSYNC_INLINE Row changes_in_sixteen(const sample* values)
{
    constexpr int lanes = dsp::width<Row>;
    Row bits{};
#pragma GCC unroll 4
    for (int first = 0; first < 16; first += lanes) {
        const auto* const at = reinterpret_cast<const float*>(values + first);
        const Row low = dsp::load<Row>(at) * dsp::load<Row>(at + 2);
        const Row high = dsp::load<Row>(at + lanes) * dsp::load<Row>(at + lanes + 2);
        Row worth{};
#pragma GCC unroll 16
        for (int lane = 0; lane < lanes; ++lane)
            worth[lane] = float(1 << (first + dsp::sample_in_lane(lane, lanes)));
        bits +=
            dsp::pick<0, 2>(low, high) + dsp::pick<1, 3>(low, high) < 0 ? worth : Row{};
    }
    return bits;
}

struct changes_kernel {
    template <class Row>
    CELLSYNC_INLINE static void run(const sample* values, int count, sign_changes* bits)
    {
        for (int word = 0; 64 * word < count; ++word, values += 64) {
            const auto quarters = dsp::totals_of(changes_in_sixteen<Row>(values),
                                                 changes_in_sixteen<Row>(values + 16),
                                                 changes_in_sixteen<Row>(values + 32),
                                                 changes_in_sixteen<Row>(values + 48));
            std::uint64_t joined = 0;
            for (int n = 0; n < 4; ++n)
                joined |= std::uint64_t(static_cast<int>(quarters[n])) << 16 * n;
            (*bits)[word] = joined;
        }
    }
};

/// At least the first `count` bits. `values` has one more than all the bits.
sign_changes changes_of(const sample* values, int count)
{
    sign_changes bits{};
    dsp::run_on_lanes<changes_kernel>(dsp::cpu_lanes(), values, count, &bits);
    return bits;
}

using padded_symbol = std::array<sample, fft_size + 1>;

struct sign_tables {
    static constexpr int fractions = 16;

    sign_tables()
    {
        for (int root = 0; root < roots; ++root) {
            padded_symbol values{};
            std::copy(pss(root).begin(), pss(root).end(), values.begin());
            sent[root] = changes_of(values.data(), sign_count);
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

/// The phase to a hundredth of a turn, at a fraction of the cost of an arctangent.
float rough_turns_of(sample value)
{
    return std::copysign(1 - value.real() /
                                 (std::abs(value.real()) + std::abs(value.imag())),
                         value.imag()) /
           4;
}

} // namespace

prefix_search::prefix_search(double max_offset, double false_alarm_probability)
    : d_reach(std::min(widest_reach, static_cast<int>(max_offset) + 1)),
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
    for (prefix_finder finder(samples, prefix_threshold); !finder.is_done();)
        for (const prefix_match& match : finder.next())
            test_symbol(samples, match, out);
}

void prefix_search::test_symbol(span<const sample> samples,
                                const prefix_match& match,
                                std::vector<pss_peak>& out)
{
    // On a loaded carrier every symbol comes here, so this reading is a rough one.
    static const sign_tables tables;
    dsp::multiply(samples.part(match.position, fft_size),
                  tables.shift(rough_turns_of(match.turn)),
                  d_forward.input().data());
    d_forward.run_centred(d_forward.input().data(), d_bins.data());
    const sign_changes changes = changes_of(
        &d_bins[fft_size / 2 + sync_lowest_bin - d_reach], sign_count + 2 * d_reach);
    const sign_match best =
        best_sign_match(changes, 2 * d_reach + 1, tables.sent, d_most_wrong_signs);
    if (best.wrong > d_most_wrong_signs)
        return;

    const double position = match.position;
    const double fraction = dsp::turns_of(match.turn);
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
