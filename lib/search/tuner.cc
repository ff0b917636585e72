// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/tuner.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"

namespace gr::cellsync {

tuner::tuner(const tuning& settings) : d_tuning(settings)
{
    // Aliases and images fall only into the transition band.
    const double step = settings.input_samples_per_sample();
    if (step > 1)
        d_resampler.emplace(
            dsp::resampler::config{ step, passband / step, (1 - passband) / step });
    else if (step < 1) // a narrow input has nothing to spare
        d_resampler.emplace(dsp::resampler::config{ step, 0.44, 0.56 });
}

span<const sample> tuner::push(span<const sample> in)
{
    d_out.clear();
    // Short pieces keep the buffers in the cache, and small in a search of many carriers.
    const std::size_t piece_size = d_resampler ? 4096 : in.size();
    while (!in.empty()) {
        auto piece = in.first(std::min(in.size(), piece_size));
        in = in.from(piece.size());
        if (d_tuning.shift_hz != 0) {
            const double turns_per_sample = -d_tuning.shift_hz / d_tuning.input_rate_hz;
            d_shifted.resize(piece.size());
            dsp::rotate(piece, d_turns, turns_per_sample, d_shifted.data());
            d_turns = dsp::wrap(d_turns + turns_per_sample * length(piece), 1.0);
            piece = d_shifted;
        }
        if (!d_resampler)
            return piece;
        d_resampler->push(piece, d_out);
    }
    return d_out;
}

span<const sample> tuner::flush()
{
    d_out.clear();
    if (d_resampler)
        d_resampler->flush(d_out);
    return d_out;
}

} // namespace gr::cellsync
