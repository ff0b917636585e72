// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <variant>

namespace gr::cellsync {

struct radio_place {
    double center_hz = 0;
    double sample_rate = 0;
};

/// The bounded buffer between the thread that reads a radio and the one that searches.
/// Requests for a tuning go one way, and what was received there goes the other. Nothing
/// that belongs to an earlier request comes out after a later one has been made.
class radio_feed
{
public:
    /// The answer to a request, before its samples: where the radio is, if it got near.
    struct answer {
        std::optional<radio_place> reached;
    };

    struct piece {
        buffer<sample> samples;
        std::uint64_t first_sample = 0; ///< counting all that the radio has delivered
        double start_s = 0;
        bool overflowed = false; ///< before it
        bool is_scaled = false;  ///< to make up for a change of gain
    };

    struct nothing_yet {
    };
    struct end {
    };
    using event = std::variant<nothing_yet, answer, piece, end>;

    /// `on_request` is called before each, on the thread that makes it.
    explicit radio_feed(std::function<void(const radio_place&)> on_request = {})
        : d_on_request(std::move(on_request))
    {
    }

    // For the thread that searches

    /// Up to `ahead_s` of samples are then kept for it. Beyond that the newest are
    /// dropped, until there is room for some dwells.
    void request(const radio_place& place, double ahead_s);

    /// Throws what fail() was given, once the samples before that have been taken.
    event next(double timeout_s);

    std::vector<std::string> take_notes();

    /// The end of the latest samples, whether they were kept or not.
    double arrived_s() const;

    /// The pace for a search that is as far behind as this one: see searcher::set_pace().
    /// Any thread may ask.
    double wait_s() const;

    // For the thread that reads

    std::optional<radio_place> take_request();
    void put(const answer& reply);
    void put(piece next);
    void note(const std::string& line);
    void fail(std::exception_ptr error);

    /// Waits until there is a request, or the feed is closed, or `for_hunger` too: until
    /// the searcher waits for samples. Returns whether one of those is so.
    bool await(bool for_hunger, double timeout_s);

    // For either

    void close();
    void reopen();
    bool is_closed() const;

private:
    std::function<void(const radio_place&)> d_on_request;
    mutable std::mutex d_mutex;
    std::condition_variable d_changed;
    std::optional<radio_place> d_request; ///< until the reader has taken it
    std::deque<event> d_events;
    std::size_t d_held = 0; ///< samples
    std::size_t d_most_held = 0;
    double d_sample_rate = 1;
    double d_arrived_s = 0;
    bool d_is_dropping = false;
    bool d_is_hungry = false;
    bool d_is_closed = false;
    std::exception_ptr d_failure;
    std::vector<std::string> d_notes;
};

} // namespace gr::cellsync
