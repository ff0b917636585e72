// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/radio_feed.h"
#include "scan/scanner.h"

namespace gr::cellsync {

/// A scanner on the searching side of a feed. While one dwell is searched, the radio is
/// already gathering the next where it will likely be wanted.
class live_scan
{
public:
    enum class step { busy, idle, ended };

    /// For a radio that `is_patient`, and waits for its reader, it neither looks ahead
    /// nor leaves anything out. So its results are the same on any computer.
    live_scan(radio_feed& feed,
              const scan_options& options,
              scanner::listeners told,
              bool is_patient);

    /// Deals with the next thing that the feed has, or is idle for 0.1 s. It has ended
    /// with the feed, or when the radio's time is `until_s`.
    step advance(double until_s = HUGE_VAL);

    /// The radio may have been anywhere since the last step.
    void forget_tuning() { d_asked.reset(); }

    scanner& scan() { return d_scanner; }
    const scanner& scan() const { return d_scanner; }

    /// Whether the radio has reached any place, and whether it has failed to reach the
    /// one that the scan rests at.
    bool has_tuned() const { return d_has_tuned; }
    bool is_stranded() const { return d_is_stranded; }

    /// The radio's time, which the search may lag.
    double arrived_s() const { return d_feed.arrived_s(); }

    long overflows() const { return d_overflows; }

private:
    bool is_asked_for(const visit& wanted) const;
    void ask_for(const visit& wanted);
    void take_answer(const radio_feed::answer& reply);
    void take_samples(double until_s);

    radio_feed& d_feed;
    scanner d_scanner;
    bool d_is_patient;

    std::optional<radio_place> d_asked;
    std::optional<radio_place> d_reached;
    bool d_is_new_tuning = false;
    bool d_has_tuned = false;
    bool d_is_stranded = false;

    radio_feed::piece d_piece;
    std::size_t d_taken = 0;      ///< of the piece
    std::uint64_t d_position = 0; ///< after the last sample that the scanner got
    long d_overflows = 0;
};

} // namespace gr::cellsync
