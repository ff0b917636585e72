// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/pacing/paced_searcher.h"

#include "search/lanes/search_plan.h"
#include "support/errors.h"
#include "support/text.h"

#include <chrono>
#include <limits>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr double recorded_backlog_s = 0.1; // enough to read while searching
constexpr double searched_after_interrupt_s = 0.2;

double clock_s()
{
    using namespace std::chrono;
    return duration<double>(steady_clock::now().time_since_epoch()).count();
}

} // namespace

std::string left_out_text(const paced_progress& progress)
{
    if (progress.share_searched >= 1)
        return "";
    const double percent = std::min(100 * progress.share_searched, 99.0);
    std::string line = "searched " + fixed_text(percent, percent < 10 ? 1 : 0) +
                       " % of the input for new cells";
    if (progress.longest_wait_s > 0)
        line += ", and left no place out for more than " +
                fixed_text(std::ceil(progress.longest_wait_s * 10) / 10, 1) + " s";
    if (progress.discarded_s > 0)
        return line + "; " + fixed_text(progress.discarded_s, 1) +
               " s came too fast even to follow the known ones: lower the sample rate";
    return line + "; known cells were followed throughout";
}

paced_searcher::paced_searcher(const search_options& options,
                               source_kind source,
                               listeners told)
    : d_told(std::move(told)),
      d_searcher(options,
                 [this](const cell& update) {
                     d_has_news = true;
                     if (d_told.on_update)
                         d_told.on_update(update);
                 }),
      d_sample_rate(options.sample_rate),
      d_capacity_s(backlog::capacity_s(options.sample_rate)),
      d_notes(d_searcher.notes())
{
    d_searcher.set_sighting_listener(d_told.on_sighting);
    d_progress.source = options.revisit_s == 0 ? source_kind::recorded : source;
    if (d_progress.source == source_kind::recorded)
        return;
    if (source == source_kind::unknown)
        d_watch.emplace(d_capacity_s);
    d_searcher.set_pace([this] { return d_wait_s.load(); });
    d_thread = std::thread([this] { work(); });
}

paced_searcher::~paced_searcher()
{
    if (!is_queued())
        return;
    {
        const lock held(d_mutex);
        d_is_closing = true;
        set_pace();
    }
    d_changed.notify_all();
    d_thread.join();
}

void paced_searcher::push(span<const sample> in)
{
    if (!is_queued())
        return run([&] { d_searcher.push(in.data(), in.size()); });
    lock held(d_mutex);
    const auto most = static_cast<std::size_t>(recorded_backlog_s * d_sample_rate);
    while (!in.empty()) {
        const auto piece = in.first(std::min(in.size(), most));
        in = in.from(piece.size());
        make_room(held, length(piece) / d_sample_rate);
        d_backlog.push(piece, d_sample_rate);
        hand_over();
    }
}

void paced_searcher::make_room(lock& held, double duration_s)
{
    d_delivered_s += duration_s;
    const bool is_full = d_backlog.held_s() + duration_s > d_capacity_s;
    if (d_watch) {
        d_watch->note(duration_s, clock_s());
        d_progress.source = d_watch->verdict();
        if (is_full && d_progress.source == source_kind::unknown)
            d_progress.source = source_kind::recorded;
    }
    if (d_progress.source == source_kind::recorded) {
        d_watch.reset();
        set_pace();
        d_changed.wait(
            held, [&] { return d_failure || d_backlog.held_s() <= recorded_backlog_s; });
    } else if (is_full) {
        d_progress.discarded_s += d_backlog.discard();
    }
}

void paced_searcher::skip(std::uint64_t count)
{
    if (!is_queued())
        return run([&] { d_searcher.skip(count); });
    const lock held(d_mutex);
    d_backlog.skip(count);
    hand_over();
}

void paced_searcher::restart(const search_options& options, double lost_s)
{
    if (!is_queued())
        return run([&] {
            d_searcher.restart(options, lost_s);
            d_has_news = true;
        });
    plan_search(options, {}); // to refuse them now
    require_range("the time lost", lost_s, 0.0, 1e10);
    const lock held(d_mutex);
    d_sample_rate = options.sample_rate;
    d_capacity_s = backlog::capacity_s(d_sample_rate);
    d_backlog.restart(options, lost_s);
    hand_over();
}

void paced_searcher::flush()
{
    if (is_queued()) {
        lock held(d_mutex);
        d_changed.wait(held,
                       [&] { return d_failure || (d_backlog.empty() && !d_is_busy); });
        hand_over();
    }
    run([&] { d_searcher.flush(); });
}

void paced_searcher::hand_over()
{
    set_pace();
    d_changed.notify_all();
    if (d_failure)
        std::rethrow_exception(std::exchange(d_failure, nullptr));
}

void paced_searcher::set_pace()
{
    d_wait_s = d_is_closing ? std::numeric_limits<double>::infinity()
               : d_progress.source == source_kind::live
                   ? paced_wait_s(d_backlog.held_s(), d_capacity_s)
                   : 0;
}

void paced_searcher::work()
{
    lock held(d_mutex);
    while (true) {
        d_changed.wait(
            held, [&] { return d_is_closing || (!d_backlog.empty() && !d_failure); });
        if (d_is_closing)
            return;
        const backlog::entry next = d_backlog.take();
        set_pace();
        d_is_busy = true;
        held.unlock();
        std::exception_ptr failure;
        try {
            run([&] { search(next); });
        } catch (...) {
            failure = std::current_exception();
        }
        held.lock();
        d_failure = failure;
        d_is_busy = false;
        d_changed.notify_all();
    }
}

void paced_searcher::search(const backlog::entry& next)
{
    if (d_told.is_interrupted && d_told.is_interrupted())
        d_interrupted_s += next.duration_s;
    if (d_interrupted_s > searched_after_interrupt_s)
        return;
    if (next.restart) {
        d_searcher.restart(*next.restart, next.lost_s);
        d_has_news = true;
    } else if (next.skipped > 0) {
        d_searcher.skip(next.skipped);
    } else {
        d_searcher.push(next.samples.data(), next.samples.size());
    }
}

/// Takes a step with the searcher, and publishes what has come of it.
template <class Step>
void paced_searcher::run(const Step& step)
{
    const lock searching(d_search_mutex);
    step();
    if (std::exchange(d_has_news, false)) {
        std::vector<cell> cells = d_searcher.cells();
        std::vector<std::string> notes = d_searcher.notes();
        const lock held(d_mutex);
        d_cells = std::move(cells);
        d_notes = std::move(notes);
    }
    {
        const lock held(d_mutex);
        static_cast<search_progress&>(d_progress) = d_searcher.progress();
    }
    if (d_told.on_progress)
        d_told.on_progress(progress());
}

std::vector<cell> paced_searcher::cells() const
{
    const lock held(d_mutex);
    return d_cells;
}

std::vector<std::string> paced_searcher::notes() const
{
    const lock held(d_mutex);
    return d_notes;
}

paced_progress paced_searcher::progress() const
{
    const lock held(d_mutex);
    paced_progress now = d_progress;
    if (now.discarded_s > 0)
        now.share_searched *= 1 - now.discarded_s / d_delivered_s;
    return now;
}

std::vector<std::string> paced_searcher::diagnosis() const
{
    const lock searching(d_search_mutex);
    return d_searcher.diagnosis();
}

} // namespace gr::cellsync
