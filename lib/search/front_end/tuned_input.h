// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "search/front_end/band_memory.h"
#include "search/front_end/tuning.h"

namespace gr::cellsync {

/// The latest stretch of the input, to be read as any of a set of tunings. One that
/// changes nothing gets the samples themselves. If all others only halve the rate, once
/// or more, they are filtered from those, and else they are slices of the band's spectra.
class tuned_input
{
public:
    /// With `keeps_spectra`, all of the band will be read, so that halving saves nothing.
    tuned_input(double input_rate_hz,
                double memory_s,
                span<const tuning> streams,
                bool keeps_spectra = false);
    tuned_input(const tuned_input&) = delete;
    tuned_input& operator=(const tuned_input&) = delete;

    /// As look_back::room(); empty too when no samples are kept.
    span<sample> room(std::size_t count)
    {
        return d_samples ? d_samples->room(count) : span<sample>{};
    }

    void push(span<const sample> in);
    void flush();

    std::int64_t end(const tuning& stream) const;

    /// Returns the energy of what it writes. With a band(), `stream` may be any.
    double read(const tuning& stream,
                std::int64_t first,
                span<sample> out,
                scratch& memory) const;

    /// Null when no tuning changes anything.
    const band_memory* band() const { return d_band ? &*d_band : nullptr; }

private:
    /// Empty for a slice of the band.
    std::optional<int> halvings_to(const tuning& stream) const;

    bool d_halves;
    std::optional<look_back> d_samples;
    std::optional<band_memory> d_band;
};

} // namespace gr::cellsync
