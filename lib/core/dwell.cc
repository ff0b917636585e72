// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/dwell.h"

#include "dsp/kernels.h"
#include "dsp/tones.h"

#include <algorithm>

namespace gr::cellsync {

dwell make_dwell(std::int64_t begin, span<sample> samples, scratch& memory)
{
    return make_dwell(begin, samples, dsp::energy(samples), false, memory);
}

dwell make_dwell(std::int64_t begin,
                 span<sample> samples,
                 double energy,
                 bool any_level,
                 scratch& memory)
{
    // Between these, a float holds the square of any power that matters.
    constexpr double least_ordinary_power = 1e-8;
    constexpr double most_ordinary_power = 10;

    if (dsp::remove_tones(samples, memory) > 0)
        energy = dsp::energy(samples);
    const double power = energy / static_cast<double>(samples.size());
    if (!std::isnormal(static_cast<float>(power))) // silence, or no front end before us
        return { begin, {}, 0, memory };
    if (any_level && power > least_ordinary_power && power < most_ordinary_power)
        return { begin, samples, 1, memory };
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
    while (!in.empty()) {
        const auto piece =
            room(std::min<std::size_t>(in.size(), d_capacity - d_end % d_capacity));
        if (piece.data() != in.data())
            std::copy_n(in.begin(), piece.size(), piece.begin());
        d_end += length(piece);
        in = in.from(piece.size());
    }
}

span<sample> look_back::room(std::size_t count)
{
    const std::size_t at = d_end % d_capacity;
    if (count > d_capacity - at)
        return {};
    d_ring.reserve(d_capacity);
    d_ring.resize(std::max(d_ring.size(), at + count));
    return span<sample>(d_ring).part(at, count);
}

void look_back::read(std::int64_t first, span<sample> out) const
{
    const auto index_of = [&](std::int64_t position) {
        return std::clamp<std::int64_t>(position - first, 0, length(out));
    };
    const std::int64_t skipped = index_of(begin());
    const auto held = out.part(skipped, index_of(d_end) - skipped);
    std::fill(out.begin(), held.begin(), 0);
    std::fill(held.end(), out.end(), 0);
    if (held.empty())
        return;
    const std::size_t at = (first + skipped) % d_capacity;
    const std::size_t before_wrap = std::min(held.size(), d_capacity - at);
    std::copy_n(d_ring.data() + at, before_wrap, held.begin());
    std::copy_n(d_ring.data(), held.size() - before_wrap, held.begin() + before_wrap);
}

const sample* look_back::view(std::int64_t first, span<sample> spare) const
{
    if (first >= begin() && first + length(spare) <= d_end &&
        first % d_capacity + length(spare) <= d_capacity)
        return &d_ring[first % d_capacity];
    read(first, spare);
    return spare.data();
}

dwell look_back::fetch(interval wanted, scratch& memory) const
{
    const std::int64_t first = std::clamp(wanted.begin, begin(), d_end);
    const auto samples =
        memory.room<sample, dwell>(std::clamp(wanted.end, first, d_end) - first);
    read(first, samples);
    return make_dwell(first, samples, memory);
}

} // namespace gr::cellsync
