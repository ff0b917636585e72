// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/tones.h"

#include "dsp/fft.h"
#include "dsp/kernels.h"
#include "dsp/maths.h"

#include <array>
#include <optional>

namespace gr::cellsync::dsp {

namespace {

constexpr int block = 1024; // a notch is one part in this many of the band
constexpr int blocks_sampled = 8;
constexpr int most_tones = 4;
constexpr float least_share = 0.1F;

struct block_transform {
    fft forward{ block, fft::direction::forward };
};

/// In turns per sample, to half a bin.
std::optional<double> strongest_tone(span<const sample> samples, fft& forward)
{
    std::array<float, block> shares{};
    for (int index = 0; index < blocks_sampled; ++index) {
        const auto part =
            samples.part(index * (samples.size() - block) / (blocks_sampled - 1), block);
        const float total = energy(part) * block * blocks_sampled;
        if (!std::isnormal(total))
            continue;
        scale(part, 1 / std::sqrt(total), forward.input().data());
        add_power(forward.run(), shares.data());
    }
    const int top = index_of_max(shares);
    if (shares[top] +
            std::max(shares[wrap(top - 1, block)], shares[wrap(top + 1, block)]) <
        least_share)
        return std::nullopt;
    return static_cast<double>(top) / block;
}

/// From the turn of phase between the halves of each block.
double refined(span<const sample> samples, double turns_per_sample)
{
    constexpr std::size_t half = block / 2;
    std::array<sample, block> tone;
    phase_ramp(0, turns_per_sample, tone);
    sample turn = 0;
    for (std::size_t first = 0; first + block <= samples.size(); first += block)
        turn += correlate(samples.part(first + half, half), &tone[half]) *
                std::conj(correlate(samples.part(first, half), tone.data()));
    return turns_per_sample + turns_of(turn) / half;
}

/// Each block has its own amplitude, so the tone may wander.
void subtract(span<sample> samples, double turns_per_sample)
{
    std::array<sample, block> tone;
    phase_ramp(0, turns_per_sample, tone);
    while (!samples.empty()) {
        const auto part = samples.first(std::min(samples.size(), tone.size()));
        const sample amplitude =
            correlate(part, tone.data()) / static_cast<float>(part.size());
        add_scaled({ tone.data(), part.size() }, -amplitude, part.data());
        samples = samples.from(part.size());
    }
}

} // namespace

int remove_tones(span<sample> samples, scratch& memory)
{
    int removed = 0;
    for (; removed < most_tones && length(samples) >= blocks_sampled * block; ++removed) {
        const auto turns_per_sample =
            strongest_tone(samples, memory.get<block_transform>().forward);
        if (!turns_per_sample)
            break;
        subtract(samples, refined(samples, *turns_per_sample));
    }
    return removed;
}

} // namespace gr::cellsync::dsp
