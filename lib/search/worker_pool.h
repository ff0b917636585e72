// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace gr::cellsync {

/// Runs numbered jobs on a fixed set of threads, of which the caller's is one. They
/// persist because the stages keep their large buffers per thread.
class worker_pool
{
public:
    explicit worker_pool(int threads);
    ~worker_pool();

    /// Calls job(0) to job(count - 1) and waits for all. Rethrows what one of them threw.
    void run(int count, const std::function<void(int)>& job);

private:
    void take_jobs(std::unique_lock<std::mutex>& lock);

    std::mutex d_mutex;
    std::condition_variable d_changed;
    const std::function<void(int)>* d_job = nullptr;
    int d_count = 0;
    int d_started = 0;
    int d_finished = 0;
    bool d_closing = false;
    std::exception_ptr d_failure;
    std::vector<std::thread> d_threads;
};

} // namespace gr::cellsync
