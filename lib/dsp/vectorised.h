// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Marks a plain loop that the compiler builds for several instruction sets, of which the
// loader picks the best. It is for loops that VOLK lacks. Older clang cannot do this;
// the correlation loops use dsp/lanes.h, which serves every compiler.
#if defined(__x86_64__) && (!defined(__clang__) || __clang_major__ >= 19) &&             \
    !defined(__SANITIZE_THREAD__) && !defined(CELLSYNC_GENERIC_KERNELS)
#define CELLSYNC_VECTORISED                                                              \
    __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define CELLSYNC_VECTORISED
#endif
