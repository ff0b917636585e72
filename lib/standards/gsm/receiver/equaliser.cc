// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/receiver/equaliser.h"

namespace gr::cellsync::gsm {

namespace {

constexpr int most_taps = 2 * channel::most_lag + 1 + whitener::order;
static_assert(channel::most_lag + whitener::order <= received_burst::margin);

float inner(sample a, sample b) { return a.real() * b.real() + a.imag() * b.imag(); }

/// How many of the overlaps matter. `own` is that of a symbol with itself, and also the
/// variance of the noise beside them.
int memory_of(span<const float> overlaps, float own)
{
    const float harmless = std::max(0.05F * own, 0.002F * own * own);
    int memory = length(overlaps);
    for (float dropped = 0; memory > 1; --memory) {
        dropped += 2 * overlaps[memory - 1] * overlaps[memory - 1];
        if (dropped > harmless)
            break;
    }
    return memory;
}

} // namespace

void equaliser::run(int pass, burst_estimate& estimate)
{
    pattern believed = estimate.training;
    if (pass > 0) {
        believed.usable = whole_burst;
        for (int bit = 0; bit < burst_bits; ++bit)
            believed.symbols[bit] = std::tanh(estimate.soft[bit] / 2);
    }
    const bool whitens = pass >= first_whitened_pass;
    const channel paths =
        estimate.earlier && !whitens
            ? follow_channel(estimate.received, believed, *estimate.earlier)
            : sound_channel(estimate.received, believed);
    detect(paths,
           whitens ? whitener(paths.residual(estimate.received, believed),
                              paths.samples_of(whole_burst))
                   : whitener(paths.noise / float{ burst_reader::noise_share }),
           estimate);
}

void equaliser::detect(const channel& paths,
                       const whitener& noise,
                       burst_estimate& estimate)
{
    // The symbols are real, so the filter acts on the taps as it does on the samples.
    std::array<sample, whitener::order + most_taps> padded{};
    std::copy_n(paths.taps.begin(), paths.size, &padded[whitener::order]);
    const int size = paths.size + whitener::order;
    std::array<sample, most_taps> taps{};
    std::array<sample, most_taps> weights{};
    for (int tap = 0; tap < size; ++tap) {
        taps[tap] = noise.filter(&padded[whitener::order + tap]);
        weights[tap] = 2.0F * noise.weigh(taps[tap]);
    }
    std::array<float, trellis::most_memory + 1> overlaps{};
    for (int apart = 0; apart < length(overlaps); ++apart)
        for (int tap = 0; tap + apart < size; ++tap)
            overlaps[apart] += inner(weights[tap], taps[tap + apart]);

    std::array<sample, burst_bits + most_taps> white{};
    for (int n = 0; n < burst_bits + size - 1; ++n)
        white[n] = noise.filter(&estimate.received[n + paths.first_lag]);
    const float certain = 20 + 4 * overlaps[0];
    std::array<float, burst_bits> matched{};
    for (int bit = 0; bit < burst_bits; ++bit) {
        matched[bit] = certain * estimate.training.symbols[bit];
        for (int tap = 0; tap < size; ++tap)
            matched[bit] += inner(weights[tap], white[bit + tap]);
    }

    const auto others = span<const float>(overlaps).from(1);
    d_trellis.run(matched, others.first(memory_of(others, overlaps[0])), estimate.soft);
}

} // namespace gr::cellsync::gsm
