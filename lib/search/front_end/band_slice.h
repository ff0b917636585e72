// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/iq_swap.h"
#include "core/wide_input.h"
#include "search/front_end/band_memory.h"
#include "search/front_end/tuning.h"

namespace gr::cellsync {

/// The whole band as the stages of one slice see it.
class band_slice : public wide_input
{
public:
    /// With `conjugated`, they see it with I and Q swapped.
    band_slice(const band_memory& band,
               const tuning& stream,
               scratch& memory,
               bool conjugated = false)
        : d_band(band), d_memory(memory), d_stream(stream), d_sense(conjugated ? -1 : 1)
    {
    }

    double low_hz() const override
    {
        return -d_sense * d_stream.shift_hz - d_stream.input_rate_hz / 2;
    }
    double high_hz() const override { return low_hz() + d_stream.input_rate_hz; }

    void fetch(int oversampling,
               double center_hz,
               std::int64_t first,
               span<sample> out) const override
    {
        d_band.read(oversampling * d_stream.rate_hz,
                    d_stream.shift_hz + d_sense * center_hz,
                    oversampling * first,
                    out,
                    d_memory);
        if (d_sense < 0)
            conjugate(out);
    }

private:
    const band_memory& d_band;
    scratch& d_memory;
    tuning d_stream;
    double d_sense;
};

} // namespace gr::cellsync
