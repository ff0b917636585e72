// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/controller.h"
#include "scan/pacing/paced_searcher.h"
#include "scan/second_look.h"

#include <map>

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
        bool is_scaled;    ///< to make up for a change of gain
    };

    struct listeners {
        searcher::listener on_update; ///< of the cells that cells() would list
        std::function<void(const capture&)> on_capture;
        searcher::listener on_sighting = {}; ///< likewise, with one dwell's own levels
    };

    /// Throws std::invalid_argument for options that cannot be met.
    scanner(const scan_options& options, listeners told);

    const controller& control() const { return d_controller; }

    /// While it stays at one place, it does less when `wait_s` says that it is behind.
    void set_pace(std::function<double()> wait_s);

    /// If so, tune to the centre and rate of control().current(), and call tuned() or
    /// give_up() before push().
    bool needs_tuning() const;

    /// The visit that follows the present dwell if that shows nothing new; empty if the
    /// radio is then to stay.
    std::optional<visit> likely_next() const;

    /// What the radio reports. The samples that follow must have been received there.
    void tuned(double center_hz, double sample_rate);
    void give_up() { d_controller.give_up(d_heard); }

    /// How many samples complete the dwell.
    std::size_t room() const;

    /// What comes after the scanner has begun to need tuning is skipped.
    void push(span<const sample> in, bool is_scaled = false);

    /// `gap_s` has passed unseen, with `count` samples of the input in it.
    void skip(std::uint64_t count, double gap_s);

    /// Searches what has been gathered. Call it at the end, also after a fault.
    void finish();

    /// Every cell but echoes and those that a second look has dropped, strongest first.
    const heard_cells& heard() const { return d_heard; }
    heard_cells dropped() const { return d_second_look.dropped(); }

    /// Those that are believed, and of the wanted operator if there is one. A scan that
    /// has finished early adds those that it had no time for, but no suspect.
    std::vector<cell> cells() const;

    /// By the radio's clock, with what was discarded or lost.
    double elapsed_s() const { return d_elapsed_s; }

    /// No sighting to come begins before this.
    double settled_s() const;

    /// What was left out while it stayed at one place.
    paced_progress coverage() const;

    /// The searcher's diagnosis of the loudest tuning.
    const std::vector<std::string>& diagnosis() const { return d_diagnosis; }

private:
    using place = std::pair<std::optional<double>, double>; ///< centre and rate

    /// A cell's news, which waits until the cell is believed.
    struct news {
        heard_cell latest;
        std::vector<cell> sightings;
    };

    bool stays() const;
    std::vector<news>::iterator news_of(const heard_cell& heard);
    void take_update(const cell& update);
    void take_sighting(cell sighting);
    void take_stock();
    void publish();
    void consult_controller();
    void search_gathered();
    void begin_stretch(double start_s);
    void end_stretch();
    std::vector<excluded_cell> timings_of(const heard_cells& rejected) const;
    heard_cell located(const cell& record) const;
    bool is_reported(const heard_cell& heard) const;

    scan_options d_options;
    listeners d_told;
    controller d_controller;
    searcher d_searcher;
    second_look d_second_look;
    heard_cells d_heard;
    std::vector<news> d_unpublished; ///< the one last added to comes last
    bool d_has_news = false;         ///< which d_heard lacks
    bool d_has_finished = false;

    std::optional<place> d_asked;
    place d_reported;
    search_options d_search; ///< of the searcher's present stretch
    bool d_in_stretch = false;
    bool d_follows_last = false;
    std::map<double, double> d_centers_hz; ///< by the second at which each began

    buffer<sample> d_gathered;
    bool d_is_scaled = false;
    std::uint64_t d_position = 0; ///< of the searcher, in samples
    double d_position_s = 0;
    std::uint64_t d_skipped = 0; ///< since then
    double d_elapsed_s = 0;
    double d_missed_s = 0; ///< in gaps, while it stayed
    double d_listened_s = 0;
    int d_broken_dwells = 0; ///< in this visit

    double d_power = 0; ///< of the last dwell
    double d_loudest_power = -1;
    std::vector<std::string> d_diagnosis;
};

} // namespace gr::cellsync
