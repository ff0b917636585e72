// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/lanes.h"
#include "dsp/types.h"

#include <cstring>
#include <utility>

/// For kernels that keep their sums in vectors of floats: a Row is a lanes_of.
namespace gr::cellsync::dsp {

template <class Row>
constexpr std::ptrdiff_t width = sizeof(Row) / sizeof(float);

template <class Row>
CELLSYNC_INLINE Row load(const float* from)
{
    Row row;
    std::memcpy(&row, from, sizeof row);
    return row;
}

/// Into a register. GCC would else load it again for each use.
template <class Row>
CELLSYNC_INLINE Row load_once(const float* from)
{
    // NOLINTNEXTLINE: an alias would lose the attributes
    typedef float unaligned
        __attribute__((vector_size(sizeof(Row)), aligned(4), may_alias));
    return *reinterpret_cast<const volatile unaligned*>(from);
}

template <class Row>
CELLSYNC_INLINE void store(const Row& row, float* to)
{
    std::memcpy(to, &row, sizeof row);
}

/// For a stream that is seldom in the cache: the CPU fetches too late by itself. The
/// `count` samples that lie `ahead` may be beyond its end.
CELLSYNC_INLINE void prefetch(const sample* here, std::size_t ahead, int count)
{
    constexpr int per_line = 64 / sizeof(sample);
    const auto address = reinterpret_cast<std::uintptr_t>(here);
#pragma GCC unroll 16
    for (int n = 0; n < count; n += per_line)
        // NOLINTNEXTLINE(performance-no-int-to-ptr): no pointer may lie beyond the end
        __builtin_prefetch(
            reinterpret_cast<const void*>(address + (ahead + n) * sizeof(sample)));
}

/// The lanes of `b` are counted on from those of `a`.
template <int... From, class Row>
CELLSYNC_INLINE Row shuffled(const Row& a, const Row& b)
{
#ifdef __clang__
    return __builtin_shufflevector(a, b, From...);
#else
    return __builtin_shuffle(a, b, decltype(a < b){ From... });
#endif
}

template <int First, int Second, class Row, int... Lane>
CELLSYNC_INLINE Row pick(const Row& a,
                         const Row& b,
                         std::integer_sequence<int, Lane...> /*lanes*/)
{
    return shuffled<(Lane % 4 / 2 * int{ sizeof...(Lane) } + Lane / 4 * 4 +
                     (Lane % 2 == 0 ? First : Second))...>(a, b);
}

/// In each group of four lanes: those two values of `a`, and then of `b`.
template <int First, int Second, class Row>
CELLSYNC_INLINE Row pick(const Row& a, const Row& b)
{
    return pick<First, Second>(a, b, std::make_integer_sequence<int, width<Row>>());
}

/// Which of the samples in two rows a lane holds once pick() has split their parts.
constexpr int sample_in_lane(int lane, int lanes)
{
    return lane / 4 * 2 + lane % 2 + lane % 4 / 2 * (lanes / 2);
}

/// The sum of a row's groups of four lanes.
template <class Row>
CELLSYNC_INLINE lanes_of<4> folded(const Row& row)
{
    if constexpr (width<Row> == 4) {
        return row;
    } else {
        using half = lanes_of<width<Row> / 2>;
        const auto* halves = reinterpret_cast<const half*>(&row);
        return folded<half>(halves[0] + halves[1]);
    }
}

/// The sums of the lanes of four rows, which share their shuffles.
template <class Row>
CELLSYNC_INLINE lanes_of<4>
totals_of(const Row& a, const Row& b, const Row& c, const Row& d)
{
    const Row first = pick<0, 1>(a, b) + pick<2, 3>(a, b);
    const Row second = pick<0, 1>(c, d) + pick<2, 3>(c, d);
    return folded<Row>(pick<0, 2>(first, second) + pick<1, 3>(first, second));
}

/// Likewise of the parts of a complex row.
template <class Row>
CELLSYNC_INLINE sample totals_of(const Row& re, const Row& im)
{
    const lanes_of<4> parts = folded<Row>(pick<0, 1>(re, im) + pick<2, 3>(re, im));
    return { parts[0] + parts[1], parts[2] + parts[3] };
}

} // namespace gr::cellsync::dsp
