// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/pacing/backlog.h"
#include "scan/pacing/source_watch.h"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

namespace gr::cellsync {

/// How far a paced search has come. Its share counts what was discarded as not searched.
struct paced_progress : search_progress {
    source_kind source = source_kind::unknown;
    double discarded_s = 0; ///< of samples that did not fit into the backlog
};

/// What a search has left out, as a line for people; empty when nothing.
std::string left_out_text(const paced_progress& progress);

/// A searcher that never keeps a live source waiting. Samples go into a bounded backlog,
/// which a thread of its own searches: known cells first, and new ones with the time that
/// is left. A source that proves to be a recording waits instead, and gets the results of
/// a plain searcher.
///
/// One thread feeds it. What a listener or the search throws comes out of the next
/// push(), skip(), restart() or flush().
class paced_searcher
{
public:
    /// They are called on the searching thread, and may ask for cells(), notes() and
    /// progress().
    struct listeners {
        searcher::listener on_update = {};
        searcher::listener on_sighting = {}; ///< see searcher::set_sighting_listener()
        std::function<void(const paced_progress&)> on_progress = {}; ///< for each piece

        /// Once it says so, only the next moment of the backlog is searched.
        std::function<bool()> is_interrupted = {};
    };

    /// A source that is known to be `recorded`, or a revisit time of 0, is searched on
    /// the caller's thread. Throws std::invalid_argument for options that cannot be met.
    paced_searcher(const search_options& options, source_kind source, listeners told);
    ~paced_searcher();

    // As those of a searcher.
    void push(span<const sample> in);
    void skip(std::uint64_t count);
    void restart(const search_options& options, double lost_s = 0);

    /// Waits until all has been searched. More may be pushed afterwards.
    void flush();

    // As of the last piece searched; for any thread, and they do not wait for the search.
    std::vector<cell> cells() const;
    std::vector<std::string> notes() const;
    paced_progress progress() const;

    /// This one does wait for the piece at hand, and is not for listeners.
    std::vector<std::string> diagnosis() const;

private:
    using lock = std::unique_lock<std::mutex>;

    bool is_queued() const { return d_thread.joinable(); }
    void make_room(lock& held, double duration_s);
    void hand_over();
    void set_pace();
    void work();
    void search(const backlog::entry& next);
    template <class Step>
    void run(const Step& step);

    listeners d_told;

    mutable std::mutex d_search_mutex; ///< of the next three
    searcher d_searcher;
    bool d_has_news = true;
    double d_interrupted_s = 0; ///< how much has been taken since

    mutable std::mutex d_mutex; ///< of the rest
    std::condition_variable d_changed;
    double d_sample_rate;
    double d_capacity_s;
    std::optional<source_watch> d_watch; ///< unless the caller knows the source
    backlog d_backlog;
    double d_delivered_s = 0;
    paced_progress d_progress;
    std::vector<cell> d_cells;
    std::vector<std::string> d_notes;
    bool d_is_busy = false;
    bool d_is_closing = false;
    std::exception_ptr d_failure;

    std::atomic<double> d_wait_s{ 0 };
    std::thread d_thread;
};

} // namespace gr::cellsync
