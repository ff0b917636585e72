// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/lane.h"

#include "core/iq_swap.h"
#include "core/shared_work.h"
#include "dsp/kernels.h"
#include "search/front_end/band_slice.h"

#include <numeric>

namespace gr::cellsync {

namespace {

constexpr int least_shared_samples = 1 << 16;
constexpr int most_pieces = 4;
constexpr int cut_samples = 64; // so that every piece is aligned

} // namespace

stage_chain& lane::stages(view way)
{
    if (!d_chains[way])
        d_chains[way].emplace(d_mode->make_stages(*d_options));
    return *d_chains[way];
}

double lane::read(std::int64_t first, span<sample> out, scratch& memory) const
{
    // Each cut costs one more block of the inverse FFT.
    const int pieces = std::clamp(length(out) / least_shared_samples, 1, most_pieces);
    const int run = (length(out) / pieces / cut_samples + 1) * cut_samples;
    std::array<double, most_pieces> energies{};
    share_out_runs(length(out), run, memory, [&](int begin, int end, scratch& own) {
        energies[begin / run] =
            d_input->read(d_source, first + begin, out.part(begin, end - begin), own);
    });
    const double turns = (d_source.shift_hz - d_stream.shift_hz) / d_stream.rate_hz;
    if (turns != 0)
        dsp::rotate(out, turns * static_cast<double>(first), turns, out.data());
    return std::accumulate(energies.begin(), energies.end(), 0.0);
}

void lane::keep(interval seen, scratch& memory)
{
    d_kept.resize(d_kept.size() + seen.size());
    read(seen.begin, span<sample>(d_kept).from(d_kept.size() - seen.size()), memory);
}

void lane::search(view way, interval seen, const outlook& known, scratch& memory)
{
    buffer<sample> kept;
    span<sample> samples;
    double energy = 0;
    if (way == long_dwell) {
        kept.swap(d_kept);
        samples = kept;
        energy = dsp::energy(kept);
    } else {
        samples = memory.room<sample, dwell>(seen.size());
        energy = read(seen.begin, samples, memory);
    }
    if (way == swapped)
        conjugate(samples);
    dwell input = make_dwell(
        seen.end - length(samples), samples, energy, d_mode->takes_any_level, memory);

    std::optional<band_slice> wide;
    if (way != long_dwell && !d_source.changes_nothing())
        input.wide = &wide.emplace(*d_input->band(), d_stream, memory, way == swapped);
    expect(known, way == swapped ? -1 : 1, input);

    const std::size_t earlier = sightings.size();
    stages(way).process(input, sightings);
    if (way == swapped)
        for (sighting& latest : span<sighting>(sightings).from(earlier)) {
            latest.found.offset_hz = -latest.found.offset_hz;
            latest.found.record->iq_swapped = true;
        }
}

void lane::expect(const outlook& known, double sense, dwell& input)
{
    const double middle_hz = sense * d_stream.shift_hz;
    if (d_stream.center_hz)
        input.center_hz = *d_stream.center_hz + middle_hz;
    input.input_middle_hz = -middle_hz;
    input.input_rate_hz = d_stream.input_rate_hz;
    input.is_glance = known.is_glance;
    if (known.raster == nullptr)
        return;
    const double reach_hz = d_options->max_offset_hz;
    const double mirror = known.is_mirrored ? -1 : 1;
    d_expected_offsets_hz = known.raster->offsets_hz(mirror * middle_hz - reach_hz,
                                                     mirror * middle_hz + reach_hz);
    for (double& offset_hz : d_expected_offsets_hz)
        offset_hz = mirror * offset_hz - middle_hz;
    std::sort(d_expected_offsets_hz.begin(), d_expected_offsets_hz.end());
    input.expected_offsets_hz = d_expected_offsets_hz;
    input.only_expected = known.only_expected && !d_expected_offsets_hz.empty();
    input.expected_clock_ppm = known.raster->clock_ppm;
}

near_miss lane::best_miss() const
{
    near_miss best = d_chains[plain] ? d_chains[plain]->best_miss() : near_miss{};
    best.found.offset_hz += d_stream.shift_hz;
    return best;
}

} // namespace gr::cellsync
