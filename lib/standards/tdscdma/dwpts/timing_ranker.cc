// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/dwpts/timing_ranker.h"

#include "core/shared_work.h"
#include "dsp/maths.h"
#include "dsp/vector_rows.h"

#include <array>
#include <limits>

namespace gr::cellsync::tdscdma {

namespace {

constexpr int block_samples = levelled_signal::block_samples;
constexpr int block_chips = block_samples / samples_per_chip;
constexpr int blocks = subframe_chips / block_chips;

/// A run of blocks, counted from the first of SYNC-DL.
struct run {
    int first;
    int count;
};

constexpr run run_of(field chips)
{
    return { (chips.first - sync_field.first) / block_chips, chips.chips / block_chips };
}

// A block beside each burst is left out, for echoes and drift.
constexpr run guard_before{ -2, 2 };
constexpr run guard_after{ 5, 5 };
constexpr int guard_blocks = guard_before.count + guard_after.count;

/// Of a block's sum of products of noise. Samples half a chip apart are not independent.
constexpr float product_variance = 1.89F * block_samples;

/// The quietest of a subframe's guards lies this many deviations under the noise's mean.
constexpr float quietest_deviations = 3;

/// Guards with this share of SYNC-DL's power are quiet too: a strong cell's hold its
/// echoes.
constexpr float quiet_share = 0.25F;

/// A slot that is this many times as strong as the SYNC-DL after it is not TS0.
constexpr float loudest_ts0 = 30;

/// Evidence is a log-likelihood ratio, and levels off towards this, so that one loud slot
/// cannot outweigh several weak signs that agree.
constexpr float most_evidence = 12;

float tempered(float evidence)
{
    return most_evidence * evidence / (most_evidence + evidence);
}

float evidence_of(float deviations)
{
    return std::copysign(tempered(deviations * deviations / 2), deviations);
}

/// Each block's sum of a * conj(b). It reads one part beyond either end of `a`.
struct block_correlator {
    template <class Row>
    CELLSYNC_INLINE static void run(const sample* a, const sample* b, span<sample> out)
    {
        constexpr int width = sizeof(Row) / sizeof(float);
        Row even{};
        for (int n = 0; n < width; n += 2)
            even[n] = 1;
        // Loads that are one part off do the work of shuffles.
        for (sample& total : out) {
            Row real{};
            Row ahead{};
            Row behind{};
#pragma GCC unroll 16
            for (int n = 0; n < 2 * block_samples; n += width) {
                const float* const later = reinterpret_cast<const float*>(a) + n;
                const Row earlier = dsp::load<Row>(reinterpret_cast<const float*>(b) + n);
                real += dsp::load<Row>(later) * earlier;
                ahead += dsp::load<Row>(later + 1) * earlier;
                behind += dsp::load<Row>(later - 1) * earlier;
            }
            total = dsp::totals_of<Row>(real, ahead * even + behind * (even - 1));
            a += block_samples;
            b += block_samples;
        }
    }
};

using curve = std::array<float, blocks>;

/// Adds the evidence that a run repeats, from each block's product with the next
/// subframe.
void add_repeats(span<const sample> products, run repeating, curve& evidence)
{
    std::array<sample, blocks> steady{};
    curve fading{};
    curve terms{};
    sample sum = 0;
    for (int last = 0, at = dsp::wrap(1 - repeating.count - repeating.first, blocks);
         last < length(products);
         ++last, at = at + 1 == blocks ? 0 : at + 1) {
        sum += products[last] -
               (last < repeating.count ? 0 : products[last - repeating.count]);
        steady[at] += sum;
        fading[at] += dsp::power(sum);
        ++terms[at];
    }
    const float variance = product_variance * static_cast<float>(repeating.count);
    for (int at = 0; at < blocks; ++at) {
        const float ratio = std::max(1.0F, fading[at] / (variance * terms[at]));
        evidence[at] += tempered(std::max(dsp::power(steady[at]) / (variance * terms[at]),
                                          terms[at] * (ratio - 1 - std::log(ratio))));
    }
}

void add_loudness(const curve& powers, int subframes, curve& evidence)
{
    const auto total = [&](int at, run part) {
        float sum = 0;
        for (int block = 0; block < part.count; ++block)
            sum += powers[(at + blocks + part.first + block) % blocks];
        return sum;
    };
    curve guards{};
    for (int at = 0; at < blocks; ++at)
        guards[at] = (total(at, guard_before) + total(at, guard_after)) / guard_blocks;
    const float quietest = *std::min_element(guards.begin(), guards.end());

    const auto chips = static_cast<float>(subframes * block_chips);
    for (int at = 0; at < blocks; ++at) {
        const auto excess = [&](field loud) {
            return total(at, run_of(loud)) / static_cast<float>(run_of(loud).count) /
                       guards[at] -
                   1;
        };
        const auto deviation = [&](field loud) {
            return std::sqrt(
                (1.0F / static_cast<float>(run_of(loud).count) + 1.0F / guard_blocks) /
                chips);
        };
        evidence[at] += evidence_of(excess(sync_field) / deviation(sync_field));
        const bool is_other_slot =
            excess(burst_field) >
            loudest_ts0 * std::max(excess(sync_field), deviation(sync_field));
        evidence[at] += is_other_slot
                            ? -most_evidence
                            : evidence_of(excess(burst_field) / deviation(burst_field));

        const float quiet =
            std::max(quietest, guards[at] * (1 + excess(sync_field)) * quiet_share);
        const float over_quietest =
            (guards[at] / quiet - 1) * std::sqrt(chips * guard_blocks);
        // Loud guards take back both signs of loudness.
        evidence[at] -=
            2 * evidence_of(std::max(0.0F, over_quietest - 2 * quietest_deviations));
    }
}

curve weigh_timings(const levelled_signal& signal,
                    int first,
                    int subframes,
                    clock_range clocks,
                    scratch& memory)
{
    curve powers{};
    for (int block = 0; block < subframes * blocks; ++block)
        powers[block % blocks] += signal.block_power(first + block * block_samples);

    // A slip between subframes that is half a sample off costs under 1 dB.
    const auto slip_at = [](double ppm) {
        const double slip = ppm * 1e-6 * subframe_samples;
        return dsp::round_to_int(slip - std::copysign(0.1, slip));
    };
    const int least_slip = slip_at(clocks.lowest_ppm);
    std::vector<curve> by_slip(
        subframes > 1 ? slip_at(clocks.highest_ppm) + 1 - least_slip : 0);
    share_out(length(by_slip), memory, [&](int index, scratch& own) {
        const auto products =
            own.room<sample, curve>(std::size_t{ blocks } * (subframes - 1));
        const sample* const later =
            signal.at(first + subframe_samples + least_slip + index);
        dsp::run_on_lanes<block_correlator>(
            dsp::cpu_lanes(), later, signal.at(first), products);
        for (const field repeating : { sync_field, midamble_field })
            add_repeats(products, run_of(repeating), by_slip[index]);
    });
    curve best{};
    for (const curve& evidence : by_slip)
        for (int at = 0; at < blocks; ++at)
            best[at] = std::max(best[at], evidence[at]);
    add_loudness(powers, subframes, best);
    return best;
}

} // namespace

std::vector<int> likeliest_timings(const levelled_signal& signal,
                                   int first,
                                   int subframes,
                                   clock_range clocks,
                                   int count,
                                   int spacing,
                                   scratch& memory)
{
    curve evidence = weigh_timings(signal, first, subframes, clocks, memory);

    constexpr float taken = std::numeric_limits<float>::lowest();
    const int reach = (spacing - 1) / block_samples;
    std::vector<int> timings;
    while (length(timings) < count) {
        const int best = dsp::index_of_max(evidence);
        if (evidence[best] == taken)
            break;
        timings.push_back(best * block_samples);
        for (int at = best - reach; at <= best + reach; ++at)
            evidence[dsp::wrap(at, blocks)] = taken;
    }
    return timings;
}

} // namespace gr::cellsync::tdscdma
