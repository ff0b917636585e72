// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/worker_pool.h"

#include <algorithm>

namespace gr::cellsync {

worker_pool::worker_pool(int threads, scratch& memory) : d_callers_memory(memory)
{
    for (int index = 1; index < threads; ++index)
        d_threads.emplace_back([this] {
            scratch own_memory;
            own_memory.get<idle_threads*>() = this;
            lock held(d_mutex);
            while (!d_closing)
                if (d_open.empty())
                    d_changed.wait(held);
                else
                    take_job(*d_open.front(), held, own_memory);
        });
}

worker_pool::~worker_pool()
{
    {
        const lock held(d_mutex);
        d_closing = true;
    }
    d_changed.notify_all();
    for (std::thread& thread : d_threads)
        thread.join();
}

void worker_pool::run(int count, const job& work)
{
    // The caller's memory serves other pools too, and outlives them.
    idle_threads*& helpers = d_callers_memory.get<idle_threads*>();
    helpers = d_threads.empty() ? nullptr : static_cast<idle_threads*>(this);
    batch jobs{ work, count };
    finish(jobs, d_callers_memory, true);
    helpers = nullptr;
    if (jobs.failure)
        std::rethrow_exception(jobs.failure);
}

void worker_pool::share(int count, const job& work, scratch& memory)
{
    batch pieces{ work, count };
    finish(pieces, memory, false); // the job that waits is still using this memory
    if (pieces.failure)
        std::rethrow_exception(pieces.failure);
}

void worker_pool::finish(batch& own, scratch& memory, bool helps_others)
{
    lock held(d_mutex);
    if (own.count > 0)
        d_open.push_back(&own);
    if (own.count > 1)
        d_changed.notify_all();
    while (own.finished < own.count)
        if (own.started < own.count)
            take_job(own, held, memory);
        else if (helps_others && !d_open.empty())
            take_job(*d_open.front(), held, memory);
        else
            d_changed.wait(held);
}

void worker_pool::take_job(batch& from, lock& held, scratch& memory)
{
    const int number = from.started++;
    if (from.started == from.count)
        d_open.erase(std::find(d_open.begin(), d_open.end(), &from));
    held.unlock();
    std::exception_ptr failure;
    try {
        from.work(number, memory);
    } catch (...) {
        failure = std::current_exception();
    }
    held.lock();
    if (failure)
        from.failure = failure;
    if (++from.finished == from.count && from.count > 1)
        d_changed.notify_all();
}

} // namespace gr::cellsync
