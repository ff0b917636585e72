// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace gr::cellsync {

/// Runs numbered jobs on a fixed set of threads, of which the caller's is one. Each
/// has its own scratch memory.
class worker_pool
{
public:
    using job = std::function<void(int number, scratch& memory)>;

    /// `memory` is the caller's, and must outlive the pool.
    worker_pool(int threads, scratch& memory);
    ~worker_pool();

    /// Does jobs 0 to count - 1 and waits for all. Rethrows what one of them threw.
    void run(int count, const job& work);

private:
    void take_jobs(std::unique_lock<std::mutex>& lock, scratch& memory);

    scratch& d_callers_memory;
    std::mutex d_mutex;
    std::condition_variable d_changed;
    const job* d_job = nullptr;
    int d_count = 0;
    int d_started = 0;
    int d_finished = 0;
    bool d_closing = false;
    std::exception_ptr d_failure;
    std::vector<std::thread> d_threads;
};

} // namespace gr::cellsync
