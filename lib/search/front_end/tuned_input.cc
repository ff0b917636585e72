// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/front_end/tuned_input.h"

#include "dsp/kernels.h"
#include "search/front_end/halving.h"

#include <functional>

namespace gr::cellsync {

namespace {
constexpr int aligned_samples = 64;
} // namespace

tuned_input::tuned_input(double input_rate_hz,
                         double memory_s,
                         span<const tuning> streams,
                         bool keeps_spectra)
    : d_halves(!keeps_spectra &&
               std::all_of(streams.begin(), streams.end(), halving::steps_to))
{
    const auto unchanged = std::count_if(
        streams.begin(), streams.end(), std::mem_fn(&tuning::changes_nothing));
    if (d_halves || unchanged > 0)
        d_samples.emplace(
            static_cast<std::size_t>(memory_s * input_rate_hz / aligned_samples + 1) *
            aligned_samples);
    if (unchanged == length(streams))
        return;
    if (d_halves)
        d_band.emplace(input_rate_hz, *d_samples);
    else
        d_band.emplace(input_rate_hz, memory_s);
}

void tuned_input::push(span<const sample> in)
{
    if (d_samples)
        d_samples->push(in);
    if (d_band)
        d_band->push(in);
}

void tuned_input::flush()
{
    if (d_band)
        d_band->flush();
}

std::optional<int> tuned_input::halvings_to(const tuning& stream) const
{
    return d_halves ? halving::steps_to(stream) : std::nullopt;
}

std::int64_t tuned_input::end(const tuning& stream) const
{
    if (stream.changes_nothing())
        return d_samples->end();
    // A stage may read the band as far as its stream reaches.
    const std::int64_t band_end = d_band->end(stream.rate_hz);
    const auto steps = halvings_to(stream);
    return steps && !d_band->is_flushed()
               ? std::min(band_end, halving::end(*d_samples, *steps))
               : band_end;
}

double tuned_input::read(const tuning& stream,
                         std::int64_t first,
                         span<sample> out,
                         scratch& memory) const
{
    if (stream.changes_nothing() && d_samples) {
        d_samples->read(first, out);
        return dsp::energy(out);
    }
    if (const auto steps = halvings_to(stream))
        return halving::read(*d_samples, *d_band, *steps, first, out, memory);
    return d_band->read(stream.rate_hz, stream.shift_hz, first, out, memory);
}

} // namespace gr::cellsync
