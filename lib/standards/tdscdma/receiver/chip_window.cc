// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/receiver/chip_window.h"

#include "core/iq_swap.h"
#include "dsp/kernels.h"
#include "standards/tdscdma/pulse_filter.h"

namespace gr::cellsync::tdscdma {

cell_track track_of(const finding& found, const dwell& input, int chip)
{
    cell_track track{ 0, 0, found.stretch(), found.offset_hz, found.conjugated };
    const double midamble_start = dsp::wrap(
        input.local(found.position) + track.position(0, midamble_field.first - chip),
        track.period());
    track.start = midamble_start - track.position(0, midamble_field.first);
    const double rest = length(input.samples) - track.position(0, sync_field.end());
    track.subframes = static_cast<int>(std::max(0.0, std::ceil(rest / track.period())));
    return track;
}

chip_window::chip_window(field chips, int reach)
    : d_field(chips),
      d_reach(reach + samples_per_chip), // the last odd lag needs a chip more
      d_ramp(row_size() + 2 * pulse_reach),
      d_raw(d_ramp.size()),
      d_filtered(row_size())
{
}

/// The window is short, so its drift is taken at its middle.
double chip_window::row_start(int subframe) const
{
    return d_track.position(subframe, d_field.middle()) -
           (d_field.middle() - d_field.first) * samples_per_chip - d_reach;
}

void chip_window::read(span<const sample> samples, const cell_track& track)
{
    d_track = track;
    const double turns_per_sample = -track.offset_hz / rate_hz;
    std::fill(d_ramp.begin(), d_ramp.end(), 1);
    dsp::rotate(d_ramp, 0, turns_per_sample, d_ramp.data());

    d_rows.resize(d_filtered.size() * track.subframes);
    for (int subframe = 0; subframe < track.subframes; ++subframe) {
        const double start = row_start(subframe);
        const int nearest = dsp::round_to_int(start);
        copy_padded(samples, nearest - pulse_reach, d_raw);
        dsp::multiply_scaled(
            d_raw, d_ramp.data(), dsp::phasor(turns_per_sample * nearest), d_raw.data());
        if (track.conjugated)
            conjugate(d_raw);
        filter_into(start - nearest, row(subframe));
    }
}

void chip_window::filter_into(double instant, span<sample> any_row)
{
    pulse_filter(d_raw.data(), instant, d_filtered);
    constexpr float gain = 1.0F / samples_per_chip;
    const std::size_t half = any_row.size() / 2;
    for (std::size_t n = 0; n < half; ++n) {
        any_row[n] = gain * d_filtered[2 * n];
        any_row[half + n] = gain * d_filtered[2 * n + 1];
    }
}

span<sample> chip_window::row(int subframe)
{
    return span<sample>(d_rows).part(d_filtered.size() * subframe, d_filtered.size());
}

span<const sample> chip_window::row(int subframe) const
{
    return span<const sample>(d_rows).part(d_filtered.size() * subframe,
                                           d_filtered.size());
}

span<const sample> chip_window::chips_of(span<const sample> any_row, int lag) const
{
    const int index = lag + d_reach;
    return any_row.part(index % 2 * (row_size() / 2) + index / 2, d_field.chips);
}

sample chip_window::gain(int subframe, int lag, const sample* code) const
{
    return dsp::correlate(chips(subframe, lag), code) / static_cast<float>(d_field.chips);
}

double chip_window::code_power(int lag, const sample* code) const
{
    double total = 0;
    for (int subframe = 0; subframe < subframes(); ++subframe)
        total += dsp::power(gain(subframe, lag, code));
    return total / subframes();
}

double chip_window::power(int lag) const
{
    double energy = 0;
    for (int subframe = 0; subframe < subframes(); ++subframe)
        energy += dsp::energy(chips(subframe, lag));
    return energy / (subframes() * d_field.chips);
}

/// With room at both ends for the pulse's filter.
buffer<sample> chip_window::silent_impulses() const
{
    return buffer<sample>(row_size() + 4 * pulse_reach);
}

void chip_window::add_impulses(const sample* code,
                               int lag,
                               sample gain,
                               span<sample> impulses) const
{
    for (int chip = 0; chip < d_field.chips; ++chip)
        impulses[2 * pulse_reach + d_reach + lag + chip * samples_per_chip] +=
            gain * code[chip];
}

void chip_window::shape(span<const sample> impulses, span<sample> any_row)
{
    pulse_filter(impulses.data(), 0, d_raw);
    filter_into(0, any_row);
}

void chip_window::subtract(span<const sample> impulses,
                           int subframe,
                           span<sample> samples)
{
    const double start = row_start(subframe);
    const int nearest = dsp::round_to_int(start);
    pulse_filter(impulses.data(), nearest - start, d_raw);
    if (d_track.conjugated)
        conjugate(d_raw);

    const sample carrier = dsp::phasor(d_track.offset_hz / rate_hz * nearest);
    const int first = nearest - pulse_reach;
    const int end = std::min(length(d_raw), length(samples) - first);
    for (int n = std::max(0, -first); n < end; ++n)
        samples[first + n] -= d_raw[n] * std::conj(d_ramp[n]) * carrier;
}

} // namespace gr::cellsync::tdscdma
