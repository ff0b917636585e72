// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"

#include <algorithm>
#include <functional>

namespace gr::cellsync {

/// Threads that help with a loop while they have nothing else to do. Whoever runs stages
/// may leave a pointer to them in the scratch memory.
class idle_threads
{
public:
    using job = std::function<void(int number, scratch& memory)>;

    virtual void share(int count, const job& work, scratch& memory) = 0;

protected:
    ~idle_threads() = default;
};

/// Calls work(number, memory) for the numbers from 0 to count - 1, in any order and
/// perhaps at once, each with the memory of the thread that does it. So a piece writes
/// only what is its own, and the cut into pieces never depends on the threads. Waking one
/// takes some 50 us, and a piece should take longer.
template <class Work>
void share_out(int count, scratch& memory, const Work& work)
{
    if (idle_threads* const helpers = memory.get<idle_threads*>(); helpers && count > 1)
        helpers->share(count, std::cref(work), memory);
    else
        for (int number = 0; number < count; ++number)
            work(number, memory);
}

/// Likewise calls work(first, end, memory) for runs of at most `run` of `count` items.
template <class Work>
void share_out_runs(int count, int run, scratch& memory, const Work& work)
{
    share_out((count + run - 1) / run, memory, [&](int number, scratch& own) {
        work(number * run, std::min(count, (number + 1) * run), own);
    });
}

} // namespace gr::cellsync
