// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/shared_work.h"

#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace gr::cellsync {

/// Runs numbered jobs on a fixed set of threads, of which the caller's is one. Each
/// has its own scratch memory. A thread that finds no job left helps with the loops that
/// the running ones share out.
class worker_pool final : private idle_threads
{
public:
    using idle_threads::job;

    /// `memory` is the caller's, and must outlive the pool.
    worker_pool(int threads, scratch& memory);
    ~worker_pool();

    /// Does jobs 0 to count - 1 and waits for all. Rethrows what one of them threw.
    void run(int count, const job& work);

private:
    struct batch {
        const job& work;
        int count;
        int started = 0;
        int finished = 0;
        std::exception_ptr failure = {};
    };
    using lock = std::unique_lock<std::mutex>;

    void share(int count, const job& work, scratch& memory) override;
    void finish(batch& own, scratch& memory, bool helps_others);
    void take_job(batch& from, lock& held, scratch& memory);

    scratch& d_callers_memory;
    std::mutex d_mutex;
    std::condition_variable d_changed;
    std::vector<batch*> d_open; ///< with jobs that are not started, oldest first
    bool d_closing = false;
    std::vector<std::thread> d_threads;
};

} // namespace gr::cellsync
