// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/worker_pool.h"

#include <utility>

namespace gr::cellsync {

worker_pool::worker_pool(int threads, scratch& memory) : d_callers_memory(memory)
{
    for (int index = 1; index < threads; ++index)
        d_threads.emplace_back([this] {
            scratch own_memory;
            std::unique_lock lock(d_mutex);
            while (!d_closing) {
                take_jobs(lock, own_memory);
                d_changed.wait(lock, [this] { return d_closing || d_started < d_count; });
            }
        });
}

worker_pool::~worker_pool()
{
    {
        const std::lock_guard lock(d_mutex);
        d_closing = true;
    }
    d_changed.notify_all();
    for (std::thread& thread : d_threads)
        thread.join();
}

void worker_pool::run(int count, const job& work)
{
    std::unique_lock lock(d_mutex);
    d_job = &work;
    d_count = count;
    d_started = d_finished = 0;
    d_changed.notify_all();
    take_jobs(lock, d_callers_memory);
    d_changed.wait(lock, [this] { return d_finished == d_count; });
    if (d_failure)
        std::rethrow_exception(std::exchange(d_failure, nullptr));
}

void worker_pool::take_jobs(std::unique_lock<std::mutex>& lock, scratch& memory)
{
    while (d_started < d_count) {
        const int index = d_started++;
        lock.unlock();
        std::exception_ptr failure;
        try {
            (*d_job)(index, memory);
        } catch (...) {
            failure = std::current_exception();
        }
        lock.lock();
        if (failure)
            d_failure = failure;
        if (++d_finished == d_count)
            d_changed.notify_all();
    }
}

} // namespace gr::cellsync
