// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/front_end/conditioner.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/piece_energies.h"
#include "dsp/vectorised.h"

#include <array>
#include <utility>

namespace gr::cellsync {

namespace {

// Power is compared between "cells" of this length. The shortest burst of any standard
// fills three of them, so a median of five follows bursts and ignores impulses.
constexpr double cell_s = 8e-6;
constexpr std::size_t shortest_cell = 16;
constexpr int median_cells = 5;
constexpr std::size_t cells_per_block = 256;
constexpr std::size_t cells_per_run = 16;

// Gaussian noise passes neither ratio once in 1e8 times.
constexpr float suspect_cell_ratio = 10;
constexpr float impulse_ratio = 20;

constexpr float largest_power = 1e28F; // sums of more could overflow
constexpr double dc_memory_s = 0.05;

/// Whether all are numbers, and none stands far above a neighbour: as in most blocks.
CELLSYNC_VECTORISED bool is_even(span<const float> powers)
{
    int steps = powers[0] < largest_power ? 0 : 1;
    for (std::size_t n = 1; n < powers.size(); ++n)
        steps += static_cast<int>(!(powers[n] < largest_power)) |
                 static_cast<int>(powers[n] > suspect_cell_ratio * powers[n - 1]) |
                 static_cast<int>(powers[n - 1] > suspect_cell_ratio * powers[n]);
    return steps == 0;
}

CELLSYNC_VECTORISED float least_above_zero(span<const float> powers, float least)
{
    const float ceiling = least;
#pragma omp simd reduction(min : least)
    for (std::size_t n = 0; n < powers.size(); ++n) { // NOLINT(modernize-loop-convert)
        const float power = powers[n] > 0 ? powers[n] : ceiling;
        least = power < least ? power : least;
    }
    return least;
}

void divide(span<float> values, std::size_t count)
{
    const float share = 1 / static_cast<float>(count);
    for (float& each : values)
        each *= share;
}

} // namespace

conditioner::conditioner(double sample_rate)
    : d_cell_size(std::max(shortest_cell,
                           static_cast<std::size_t>(sample_rate * cell_s) / 8 * 8)),
      d_block_size(d_cell_size * cells_per_block),
      d_dc_memory_samples(sample_rate * dc_memory_s),
      d_own_room(d_block_size),
      d_probes(cells_per_block / cells_per_run),
      d_cell_powers(cells_per_block)
{
}

span<const sample> conditioner::take(span<const sample>& in, span<sample> room)
{
    if (d_filled == 0)
        d_block = room.size() == d_block_size ? room : d_own_room;
    const std::size_t run = cells_per_run * d_cell_size;
    while (!in.empty() && d_filled < d_block_size) {
        const std::size_t count = std::min(in.size(), run - d_filled % run);
        if (count < run)
            std::copy_n(in.begin(), count, &d_block[d_filled]);
        d_filled += count;
        if (d_filled % run == 0)
            take_run(count < run ? &d_block[d_filled - run] : in.data(),
                     d_filled / run - 1);
        in = in.from(count);
    }
    return d_filled == d_block_size ? take_rest() : span<const sample>{};
}

/// One pass takes the known DC away, measures the cells and fills the block.
void conditioner::take_run(const sample* samples, std::size_t index)
{
    d_probes[index] = samples[0];
    const auto cells =
        span<float>(d_cell_powers).part(index * cells_per_run, cells_per_run);
    d_sum += dsp::piece_energies(
        samples, d_cell_size, cells, d_dc, &d_block[index * cells_per_run * d_cell_size]);
    divide(cells, d_cell_size);
}

span<const sample> conditioner::take_rest()
{
    const std::size_t untaken = d_filled % (cells_per_run * d_cell_size);
    dsp::add_constant(d_block.part(d_filled - untaken, untaken), -d_dc);
    const auto block = d_block.first(std::exchange(d_filled, 0));
    if (!block.empty())
        clean(block);
    d_sum = 0;
    d_cell_powers.resize(cells_per_block);
    return block;
}

void conditioner::push(span<const sample> in, buffer<sample>& out)
{
    while (!in.empty())
        append(out, take(in));
}

void conditioner::flush(buffer<sample>& out) { append(out, take_rest()); }

void conditioner::clean(span<sample> block)
{
    inspect(block.from(block.size() - std::min(block.size(), d_cell_size)));
    d_seen.samples += length(block);
    find_gaps(block);
    silence_gaps(block);
    std::size_t live = block.size();
    for (const auto& [begin, end] : d_gaps)
        live -= end - begin;
    if (live == 0) {
        // A DC that wild values have left can round all that follows to one number.
        if (block.size() == d_block_size &&
            !std::equal(d_probes.begin() + 1, d_probes.end(), d_probes.begin())) {
            d_dc = 0;
            d_live_samples = 0;
        }
        return;
    }

    const bool is_plain = d_live_samples > 0 && d_gaps.empty() &&
                          block.size() == d_block_size && is_even(d_cell_powers);
    const moments found =
        is_plain
            ? moments{ d_sum, dsp::sum(d_cell_powers) * static_cast<double>(d_cell_size) }
            : repair(block, live);

    // A plain mean at first, then one that forgets.
    const auto count = static_cast<double>(live);
    d_live_samples += count;
    const double share =
        count / std::max(count, std::min(d_live_samples, d_dc_memory_samples));
    const sample correction = credible_mean(found.sum, live) * static_cast<float>(share);
    d_dc += correction;

    // Once that has settled, the next block is soon enough, and most are written only
    // once.
    double removed = 0;
    if (!is_plain || d_live_samples < d_dc_memory_samples) {
        subtract(block, correction);
        removed = 2 * (found.sum * std::conj(correction)).real() -
                  count * dsp::power(correction);
    }
    d_seen.energy += std::max(0.0, found.energy - removed);
}

void conditioner::inspect(span<const sample> some)
{
    for (sample value : some) {
        value += d_dc;
        const float peak = std::max(std::abs(value.real()), std::abs(value.imag()));
        d_seen.at_full_scale += peak >= 0.99F && peak < 1.0001F ? 1 : 0;
    }
    d_seen.inspected += length(some);
}

conditioner::moments conditioner::repair(span<sample> block, std::size_t live)
{
    // A first look at the DC, or what is blanked would stand out by it.
    if (d_live_samples == 0) {
        const std::int64_t blanked = d_seen.blanked;
        buffer<sample> copy;
        append(copy, block);
        blank_impulses(copy);
        d_dc = credible_mean(dsp::sum(copy), live);
        d_seen.blanked = blanked;
        subtract(block, d_dc);
    }
    blank_impulses(block);
    return { dsp::sum(span<const sample>(block)), dsp::energy(block) };
}

/// Gaps stay silent.
void conditioner::subtract(span<sample> block, sample dc) const
{
    dsp::add_constant(block, -dc);
    silence_gaps(block);
}

/// A gap is a run of equal samples that fills a cell.
void conditioner::find_gaps(span<const sample> block)
{
    d_gaps.clear();
    for (std::size_t first = 0; first + d_cell_size <= block.size();
         first += d_cell_size) {
        const sample filler = block[first];
        if (block[first + d_cell_size - 1] != filler)
            continue;
        std::size_t end = first;
        while (end < block.size() && block[end] == filler)
            ++end;
        if (end < first + d_cell_size)
            continue;
        std::size_t begin = first;
        while (begin > 0 && block[begin - 1] == filler)
            --begin;
        d_gaps.emplace_back(begin, end);
        first = (end - 1) / d_cell_size * d_cell_size;
    }
}

void conditioner::silence_gaps(span<sample> block) const
{
    for (const auto& [begin, end] : d_gaps)
        std::fill(block.begin() + begin, block.begin() + end, 0);
}

/// DC shows in every cell. A mean far above the quietest one is the work of a burst too
/// long to be blanked, and would spoil the blocks after it.
sample conditioner::credible_mean(sample sum, std::size_t live) const
{
    const sample mean = sum / static_cast<float>(live);
    const float suspect_if_under = dsp::power(mean) / suspect_cell_ratio;
    const float quietest = least_above_zero(d_cell_powers, suspect_if_under);
    return quietest < suspect_if_under ? mean * std::sqrt(quietest / suspect_if_under)
                                       : mean;
}

void conditioner::blank_impulses(span<sample> block)
{
    const auto cell = [&](std::size_t index) {
        const auto rest = block.from(index * d_cell_size);
        return rest.first(std::min(rest.size(), d_cell_size));
    };
    d_cell_powers.resize((block.size() + d_cell_size - 1) / d_cell_size);
    const auto whole = span<float>(d_cell_powers).first(block.size() / d_cell_size);
    dsp::piece_energies(block.data(), d_cell_size, whole);
    divide(whole, d_cell_size);
    const int cells = length(d_cell_powers);
    const auto measure = [&](int index) {
        d_cell_powers[index] =
            dsp::energy(cell(index)) / static_cast<float>(cell(index).size());
    };
    measure(cells - 1);
    if (is_even(d_cell_powers))
        return;

    for (int index = 0; index < cells; ++index)
        if (!(d_cell_powers[index] < largest_power)) {
            blank_above(cell(index), largest_power);
            measure(index);
        }
    for (int index = 0; cells >= median_cells && index < cells; ++index) {
        const float* const first =
            &d_cell_powers[std::clamp(index - median_cells / 2, 0, cells - median_cells)];
        const float suspect_if_under = d_cell_powers[index] / suspect_cell_ratio;
        int quieter = 0;
        for (int i = 0; i < median_cells; ++i)
            quieter += first[i] < suspect_if_under ? 1 : 0;
        if (quieter > median_cells / 2) {
            std::array<float, median_cells> around{};
            std::copy_n(first, median_cells, around.begin());
            blank_above(cell(index), impulse_ratio * dsp::median_in_place(around));
        }
    }
}

void conditioner::blank_above(span<sample> samples, float power)
{
    for (sample& value : samples)
        if (!(dsp::power(value) <= power)) {
            value = 0;
            ++d_seen.blanked;
        }
}

} // namespace gr::cellsync
