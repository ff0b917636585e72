// SPDX-License-Identifier: GPL-3.0-or-later
#include "heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

namespace gr::cellsync::app {

void prefer_huge_pages()
{
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    constexpr std::uintptr_t huge_page = 2 << 20;
    constexpr int reserved = 128 << 20; // addresses only, until they are used

    // One heap for every size and thread, grown once and never trimmed.
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TRIM_THRESHOLD, 2 * reserved);
    const auto begin = reinterpret_cast<std::uintptr_t>(sbrk(0));
    void* volatile whole = std::malloc(reserved);
    std::free(whole);
    const auto end = reinterpret_cast<std::uintptr_t>(sbrk(0));

    const std::uintptr_t first = (begin + huge_page - 1) / huge_page * huge_page;
    if (first >= end)
        return;
    madvise(reinterpret_cast<void*>(first), end - first, MADV_HUGEPAGE);
    // Set aside, so that the next use is huge.
    static void* volatile small_pages = nullptr;
    if (small_pages == nullptr)
        small_pages = std::malloc(first - begin + (128 << 10));
#endif
}

} // namespace gr::cellsync::app
