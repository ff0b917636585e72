// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/radio_feed.h"

#include "scan/pacing/backlog.h"

#include <chrono>
#include <utility>

namespace gr::cellsync {

namespace {

// Once the buffer is full, nothing is taken until there is this much room again. It
// leaves whole dwells between the gaps, and gaps short enough to keep levels current.
constexpr double shortest_stretch_s = 0.5;

using seconds = std::chrono::duration<double>;

} // namespace

void radio_feed::request(const radio_place& place, double ahead_s)
{
    if (d_on_request)
        d_on_request(place);
    const std::lock_guard lock(d_mutex);
    d_request = place;
    d_sample_rate = place.sample_rate;
    d_events.clear();
    d_held = 0;
    d_is_dropping = false;
    d_most_held = static_cast<std::size_t>(
        std::min(ahead_s, backlog::capacity_s(d_sample_rate)) * d_sample_rate);
    d_changed.notify_all();
}

radio_feed::event radio_feed::next(double timeout_s)
{
    std::unique_lock lock(d_mutex);
    if (d_events.empty()) {
        d_is_hungry = true;
        d_changed.notify_all();
        d_changed.wait_for(lock, seconds(timeout_s), [this] {
            return !d_events.empty() || d_is_closed;
        });
        d_is_hungry = false;
    }
    if (d_events.empty()) {
        if (d_failure)
            std::rethrow_exception(d_failure);
        return d_is_closed ? event(end{}) : event(nothing_yet{});
    }
    event first = std::move(d_events.front());
    d_events.pop_front();
    if (const auto* taken = std::get_if<piece>(&first))
        d_held -= taken->samples.size();
    return first;
}

std::vector<std::string> radio_feed::take_notes()
{
    const std::lock_guard lock(d_mutex);
    return std::exchange(d_notes, {});
}

double radio_feed::arrived_s() const
{
    const std::lock_guard lock(d_mutex);
    return d_arrived_s;
}

double radio_feed::wait_s() const
{
    const std::lock_guard lock(d_mutex);
    // While samples are being dropped, it is further behind than those that are left.
    const std::size_t behind = d_is_dropping ? d_most_held : d_held;
    return paced_wait_s(static_cast<double>(behind) / d_sample_rate,
                        backlog::capacity_s(d_sample_rate));
}

std::optional<radio_place> radio_feed::take_request()
{
    const std::lock_guard lock(d_mutex);
    return std::exchange(d_request, std::nullopt);
}

void radio_feed::put(const answer& reply)
{
    const std::lock_guard lock(d_mutex);
    if (d_request)
        return;
    d_events.emplace_back(reply);
    d_changed.notify_all();
}

void radio_feed::put(piece next)
{
    const std::lock_guard lock(d_mutex);
    d_arrived_s =
        std::max(d_arrived_s, next.start_s + length(next.samples) / d_sample_rate);
    const auto room =
        static_cast<std::size_t>(d_is_dropping ? shortest_stretch_s * d_sample_rate : 0);
    d_is_dropping = d_held > 0 && d_held + room >= d_most_held;
    if (d_request || d_is_dropping)
        return;
    d_held += next.samples.size();
    d_events.emplace_back(std::move(next));
    d_changed.notify_all();
}

void radio_feed::note(const std::string& line)
{
    const std::lock_guard lock(d_mutex);
    d_notes.push_back(line);
}

void radio_feed::fail(std::exception_ptr error)
{
    const std::lock_guard lock(d_mutex);
    d_failure = std::move(error);
    d_is_closed = true;
    d_changed.notify_all();
}

bool radio_feed::await(bool for_hunger, double timeout_s)
{
    std::unique_lock lock(d_mutex);
    return d_changed.wait_for(lock, seconds(timeout_s), [&] {
        return d_request || d_is_closed ||
               (for_hunger && d_is_hungry && d_events.empty());
    });
}

void radio_feed::close()
{
    const std::lock_guard lock(d_mutex);
    d_is_closed = true;
    d_changed.notify_all();
}

void radio_feed::reopen()
{
    const std::lock_guard lock(d_mutex);
    d_is_closed = false;
}

bool radio_feed::is_closed() const
{
    const std::lock_guard lock(d_mutex);
    return d_is_closed;
}

} // namespace gr::cellsync
