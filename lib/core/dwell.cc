// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/dwell.h"

#include "dsp/kernels.h"
#include "dsp/tones.h"

#include <algorithm>

namespace gr::cellsync {

dwell make_dwell(std::int64_t begin, span<sample> samples, scratch& memory)
{
    dsp::remove_tones(samples, memory);
    const double power = dsp::energy(samples) / static_cast<double>(samples.size());
    if (!std::isnormal(static_cast<float>(power))) // silence, or no front end before us
        return { begin, {}, 0, memory };
    dsp::scale(samples, static_cast<float>(1 / std::sqrt(power)), samples.data());
    return { begin, samples, power, memory };
}

span<sample> residual::writable()
{
    const auto copy = d_rest.memory.room<sample, residual>(d_rest.samples.size());
    if (d_rest.samples.data() != copy.data()) {
        std::copy(d_rest.samples.begin(), d_rest.samples.end(), copy.begin());
        d_rest.samples = copy;
    }
    return copy;
}

interval dwell_clock::close(std::int64_t end)
{
    if (end < d_next_end && end - d_last_end < d_plan.shortest)
        return {};
    d_last_end = end;
    d_next_end = end + d_plan.step;
    return { std::max<std::int64_t>(0, end - d_plan.length), end };
}

void look_back::push(span<const sample> in)
{
    d_ring.reserve(d_capacity);
    while (!in.empty()) {
        const std::size_t at = d_end % d_capacity;
        const auto piece = in.first(std::min(in.size(), d_capacity - at));
        if (at == d_ring.size())
            append(d_ring, piece);
        else
            std::copy(piece.begin(), piece.end(), &d_ring[at]);
        d_end += length(piece);
        in = in.from(piece.size());
    }
}

void look_back::read(std::int64_t first, span<sample> out) const
{
    const std::size_t at = first % d_capacity;
    const std::size_t before_wrap = std::min(out.size(), d_capacity - at);
    std::copy_n(d_ring.data() + at, before_wrap, out.begin());
    std::copy_n(d_ring.data(), out.size() - before_wrap, out.begin() + before_wrap);
}

dwell look_back::fetch(interval wanted, scratch& memory) const
{
    const std::int64_t begin = std::clamp(wanted.begin, d_end - length(d_ring), d_end);
    const auto samples =
        memory.room<sample, dwell>(std::clamp(wanted.end, begin, d_end) - begin);
    read(begin, samples);
    return make_dwell(begin, samples, memory);
}

} // namespace gr::cellsync
