// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "search/front_end/band_memory.h"
#include "search/front_end/tuning.h"

namespace gr::cellsync {

/// The latest stretch of the input, to be read as any of a set of tunings. One that
/// changes nothing gets the samples themselves, and costs no FFT.
class tuned_input
{
public:
    tuned_input(double input_rate_hz, double memory_s)
        : d_rate_hz(input_rate_hz), d_memory_s(memory_s)
    {
    }

    /// Call it for each tuning before the first push().
    void expect(const tuning& stream);

    void push(span<const sample> in);
    void flush();

    std::int64_t end(const tuning& stream) const;
    void read(const tuning& stream,
              std::int64_t first,
              span<sample> out,
              scratch& memory) const;

    /// Null when no tuning needs it.
    const band_memory* band() const { return d_band ? &*d_band : nullptr; }

private:
    double d_rate_hz;
    double d_memory_s;
    std::optional<look_back> d_samples;
    std::optional<band_memory> d_band;
};

} // namespace gr::cellsync
