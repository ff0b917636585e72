// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Marks a plain loop that GCC builds for several instruction sets, of which the loader
// picks the best. It is for loops that VOLK lacks. Clang refuses this on templates and on
// functions that are already in use; the correlation loops use dsp/lanes.h, which serves
// every compiler.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&       \
    !defined(CELLSYNC_GENERIC_KERNELS)
#define CELLSYNC_VECTORISED                                                              \
    __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define CELLSYNC_VECTORISED
#endif
