// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/// Kernels that are built for several instruction sets, and chosen at run time.
namespace gr::cellsync::dsp {

/// All that such a kernel calls must be inlined, to be built for its instruction set.
#define CELLSYNC_INLINE [[gnu::always_inline]] inline

/// For a kernel that keeps one signal in each lane, so that its layout depends on the
/// CPU.
template <int Lanes>
struct lanes_type {
    // NOLINTNEXTLINE: an alias would lose the attributes
    typedef float type __attribute__((vector_size(Lanes * sizeof(float)), may_alias));
};

template <int Lanes>
using lanes_of = typename lanes_type<Lanes>::type;

/// Which form of a hot correlation loop runs. Each is written on VOLK, and has a kernel
/// of our own for AVX2 and AVX-512.
enum class kernel_path { volk, tuned };

/// 16 with AVX-512, unless CELLSYNC_KERNELS is "avx2"; 8 with AVX2; else 4.
int cpu_lanes();

/// The tuned one where this CPU has it, unless CELLSYNC_KERNELS is "volk".
kernel_path chosen_path();

/// For tests and benchmarks, between searches.
void choose_path(kernel_path path);

inline bool runs_on_volk() { return chosen_path() == kernel_path::volk; }

#if defined(__x86_64__) && !defined(CELLSYNC_GENERIC_KERNELS)

#define CELLSYNC_FOR_AVX512 gnu::target("avx512f,avx512dq,avx512bw,avx512vl,fma")
#define CELLSYNC_FOR_AVX2 gnu::target("avx2,fma")

template <class Loops>
[[CELLSYNC_FOR_AVX512, gnu::flatten]] void run_with_avx512(const Loops& loops)
{
    loops();
}

template <class Loops>
[[CELLSYNC_FOR_AVX2, gnu::flatten]] void run_with_avx2(const Loops& loops)
{
    loops();
}

/// Runs plain loops as they were built for this CPU's instruction set.
template <class Loops>
void run_vectorised(const Loops& loops)
{
    if (const int lanes = cpu_lanes(); lanes == 16)
        run_with_avx512(loops);
    else if (lanes == 8)
        run_with_avx2(loops);
    else
        loops();
}

template <class Kernel, class... Arguments>
[[CELLSYNC_FOR_AVX512]] void run_on_16_lanes(Arguments... arguments)
{
    Kernel::template run<lanes_of<16>>(arguments...);
}

template <class Kernel, class... Arguments>
[[CELLSYNC_FOR_AVX2]] void run_on_8_lanes(Arguments... arguments)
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

template <class Loops>
void run_vectorised(const Loops& loops)
{
    loops();
}

template <class Kernel, class... Arguments>
void run_on_lanes(int /*lanes*/, Arguments... arguments)
{
    Kernel::template run<lanes_of<4>>(arguments...);
}

#endif

} // namespace gr::cellsync::dsp
