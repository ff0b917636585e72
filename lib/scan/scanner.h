// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/controller.h"

namespace gr::cellsync {

/// A searcher under a controller. Whoever has the radio tunes it when asked, and feeds in
/// its samples.
///
/// Each dwell is gathered whole before it is searched. So a computer that is slower than
/// the radio loses samples between dwells, and never within one.
class scanner
{
public:
    /// A dwell that has been searched, with the centre and rate that the radio reported.
    struct capture {
        span<const sample> samples;
        const search_options& search;
        double start_s;
        bool follows_last; ///< with the same tuning, and no sample missing
    };

    struct listeners {
        searcher::listener on_update; ///< when an operator is wanted, only of its cells
        std::function<void(const capture&)> on_capture;
    };

    /// Throws std::invalid_argument for options that cannot be met.
    scanner(const scan_options& options, listeners told);

    const controller& control() const { return d_controller; }

    /// If so, tune to the centre and rate of control().current(), and call tuned() or
    /// give_up() before push().
    bool needs_tuning() const;

    /// What the radio reports. The samples that follow must have been received there.
    void tuned(double center_hz, double sample_rate);
    void give_up() { d_controller.give_up(heard()); }

    /// How many samples complete the dwell.
    std::size_t room() const;

    /// What comes after the scanner has begun to need tuning is skipped.
    void push(span<const sample> in);

    /// Samples have been discarded, or `lost_s` has gone in an overflow.
    void skip(std::uint64_t count, double lost_s);

    /// Searches what has been gathered. Call it at the end, also after a fault.
    void finish();

    /// Every cell but echoes, strongest first.
    heard_cells heard() const;

    /// The same, or those of the wanted operator.
    std::vector<cell> cells() const;

    /// By the radio's clock, with what was discarded or lost.
    double elapsed_s() const { return d_elapsed_s; }

    /// The searcher's diagnosis of the loudest tuning.
    const std::vector<std::string>& diagnosis() const { return d_diagnosis; }

private:
    using place = std::pair<std::optional<double>, double>; ///< centre and rate

    void publish(const cell& update);
    void publish_withheld();
    void consult_controller();
    void search_gathered();
    void begin_stretch();
    void end_stretch();
    std::vector<excluded_cell> timings_of(const heard_cells& rejected) const;
    heard_cell located(const cell& record) const;
    bool is_reported(const cell& record) const;

    std::optional<plmn> d_wanted;
    listeners d_told;
    controller d_controller;
    searcher d_searcher;

    std::optional<place> d_asked;
    place d_reported;
    search_options d_search; ///< of the searcher's present stretch
    bool d_in_stretch = false;
    bool d_follows_last = false;
    bool d_has_withheld = false; ///< an update of a cell that the controller doubted
    std::map<double, double> d_centers_hz; ///< by the second at which each began

    buffer<sample> d_gathered;
    std::uint64_t d_position = 0; ///< of the first of those in the stream
    double d_elapsed_s = 0;
    double d_listened_s = 0;
    int d_broken_dwells = 0; ///< in this visit

    double d_power = 0; ///< of the last dwell
    double d_loudest_power = -1;
    std::vector<std::string> d_diagnosis;
};

} // namespace gr::cellsync
