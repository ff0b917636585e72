// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/lanes.h"

#include <cstdlib>
#include <string_view>

namespace gr::cellsync::dsp {

namespace {

bool is_asked_for(std::string_view kernels)
{
    const char* const asked = std::getenv("CELLSYNC_KERNELS");
    return asked != nullptr && asked == kernels;
}

int widest_lanes()
{
#if defined(__x86_64__) && !defined(CELLSYNC_GENERIC_KERNELS)
    if (__builtin_cpu_supports("avx512dq") && !is_asked_for("avx2"))
        return 16;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return 8;
#endif
    return 4;
}

kernel_path best_path()
{
    return cpu_lanes() > 4 && !is_asked_for("volk") ? kernel_path::tuned
                                                    : kernel_path::volk;
}

kernel_path& path_in_use()
{
    static kernel_path path = best_path();
    return path;
}

} // namespace

int cpu_lanes()
{
    static const int lanes = widest_lanes();
    return lanes;
}

kernel_path chosen_path() { return path_in_use(); }
void choose_path(kernel_path path) { path_in_use() = path; }

} // namespace gr::cellsync::dsp
