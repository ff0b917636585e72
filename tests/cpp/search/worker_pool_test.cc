// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/worker_pool.h"

#include "testing.h"

#include <array>
#include <atomic>
#include <future>
#include <stdexcept>

namespace gr::cellsync::testing {

TEST(search_pool_does_every_piece_of_every_job_once)
{
    for (const int threads : { 1, 2, 5 }) {
        scratch memory;
        worker_pool pool(threads, memory);
        std::array<std::atomic<int>, 300> done{};
        pool.run(3, [&](int job, scratch& own) {
            share_out_runs(100, 7, own, [&](int first, int end, scratch&) {
                for (int item = first; item < end; ++item)
                    ++done[100 * job + item];
            });
        });
        CHECK(std::count(done.begin(), done.end(), 1) == 300);
    }
}

TEST(search_pool_lends_an_idle_thread_with_its_own_memory_to_a_single_job)
{
    scratch memory;
    worker_pool pool(2, memory);
    std::array<const scratch*, 2> used{};
    std::promise<void> second_began;
    pool.run(1, [&](int, scratch& own) {
        share_out(2, own, [&](int piece, scratch& of_piece) {
            used[piece] = &of_piece;
            if (piece == 0)
                second_began.get_future().wait_for(std::chrono::minutes(1));
            else
                second_began.set_value();
        });
    });
    CHECK(used[0] != used[1]);
    CHECK(memory.get<idle_threads*>() == nullptr);
}

TEST(search_pool_passes_on_what_a_piece_throws)
{
    scratch memory;
    worker_pool pool(2, memory);
    const auto job = [](int, scratch& own) {
        share_out(4, own, [](int piece, scratch&) {
            if (piece == 3)
                throw std::invalid_argument("the last piece");
        });
    };
    CHECK_REFUSED(pool.run(2, job), "the last piece");
}

} // namespace gr::cellsync::testing
