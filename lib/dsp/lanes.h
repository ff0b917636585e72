// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/// For a kernel that keeps one signal in each lane of a vector, so that its data layout
/// depends on the CPU. A plain loop needs only dsp/vectorised.h.
namespace gr::cellsync::dsp {

/// All that such a kernel calls must be inlined, to be built for its instruction set.
#define CELLSYNC_INLINE [[gnu::always_inline]] inline

template <int Lanes>
struct lanes_type {
    // NOLINTNEXTLINE: an alias would lose the attributes
    typedef float type __attribute__((vector_size(Lanes * sizeof(float)), may_alias));
};

template <int Lanes>
using lanes_of = typename lanes_type<Lanes>::type;

#if defined(__x86_64__) && !defined(CELLSYNC_GENERIC_KERNELS)

inline int cpu_lanes()
{
    if (__builtin_cpu_supports("avx512dq"))
        return 16;
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? 8 : 4;
}

template <class Kernel, class... Arguments>
[[gnu::target("avx512dq,fma")]] void run_on_16_lanes(Arguments... arguments)
{
    Kernel::template run<lanes_of<16>>(arguments...);
}

template <class Kernel, class... Arguments>
[[gnu::target("avx2,fma")]] void run_on_8_lanes(Arguments... arguments)
{
    Kernel::template run<lanes_of<8>>(arguments...);
}

/// Calls Kernel::run<Row>(arguments...), where Row is a vector of at most cpu_lanes()
/// floats.
template <class Kernel, class... Arguments>
void run_on_lanes(int lanes, Arguments... arguments)
{
    if (lanes == 16)
        run_on_16_lanes<Kernel>(arguments...);
    else if (lanes == 8)
        run_on_8_lanes<Kernel>(arguments...);
    else
        Kernel::template run<lanes_of<4>>(arguments...);
}

#else

inline int cpu_lanes() { return 4; }

template <class Kernel, class... Arguments>
void run_on_lanes(int /*lanes*/, Arguments... arguments)
{
    Kernel::template run<lanes_of<4>>(arguments...);
}

#endif

} // namespace gr::cellsync::dsp
