// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/radio_tags.h"

#include <gr_cellsync/adjustable.h>

#include <chrono>
#include <utility>

namespace gr::cellsync {

/// Cuts a block's input into stretches that are unbroken and of one tuning, by the
/// radio's tags and by the parameters `sample_rate`, `center_hz` and `settle_s`.
///
/// The samples that follow a retune are stale for a while: first come those in the
/// flowgraph's buffers, then the radio's backlog, then what its driver was late with.
class radio_input
{
public:
    struct piece {
        std::size_t count;  ///< the block must take them all
        bool follows_break; ///< a gap, a retune, a new start, or the end of stale samples
        bool is_stale;
        double lost_s;                ///< in that gap, if it is known
        std::optional<double> time_s; ///< by the radio's clock, where it says
    };

    radio_input(gr::block& block, gr::logger& log, const arguments& given);

    /// Throws std::invalid_argument.
    static void check(const arguments& given);

    void start();
    void adjust(const arguments& given);
    piece next(std::size_t offered);

    double sample_rate() const { return d_sample_rate; }
    std::optional<double> center_hz() const { return d_center_hz; }

private:
    using clock = std::chrono::steady_clock;

    bool retune(double sample_rate, std::optional<double> center_hz);
    void settle(double queued_s);
    void track_backlog(std::size_t taken);

    gr::block& d_block;
    gr::logger& d_log;
    radio_tags d_tags;
    double d_sample_rate;
    std::optional<double> d_center_hz;
    double d_settle_s;

    bool d_ran_before = false;
    bool d_broken = false;
    std::size_t d_queued = 0; ///< from before the last setter, and so are their tags
    std::size_t d_stale = 0;
    std::optional<clock::time_point> d_last_taken; ///< empty until samples flow
    double d_backlog_s = 0;
};

} // namespace gr::cellsync
