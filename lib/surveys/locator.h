// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "surveys/gpsd.h"
#include "surveys/track_file.h"

#include <gr_cellsync/survey.h>

#include <deque>

namespace gr::cellsync {

/// Turns the seconds of an input into a time and a place.
class locator
{
public:
    /// Lines for the user are added to `notes`, now and later.
    locator(const survey_options& options, std::vector<std::string>& notes);

    void use_clock();
    void mark(double at_s, const whereabouts& stated);
    void advance(double now_s);
    void next_input();

    whereabouts at(double seconds) const;

    /// Likewise, and notes once for each input why a track gives no place.
    whereabouts explained_at(double seconds);

private:
    struct anchor {
        double at_s;
        whereabouts stated;
    };

    void open_gps(const std::string& source);
    void follow_clock();
    void follow_gpsd(double now_s);
    std::string why_no_place(std::optional<double> utc_s) const;

    std::vector<std::string>& d_notes;
    double d_kept_s; ///< how far back it may be asked
    std::optional<double> d_start_utc_s;
    bool d_asked_live = false;
    std::optional<place> d_fixed;
    std::optional<track_file> d_logged;
    std::optional<gpsd_client> d_gpsd;
    int d_gpsd_port = 0;

    bool d_is_live = false;
    std::optional<anchor> d_arrival; ///< of the latest samples, by the system's clock
    bool d_is_old = false; ///< the input was made at another time than gpsd tells of
    bool d_has_explained = false;
    std::deque<anchor> d_anchors;
    track d_followed; ///< from gpsd, by the input's seconds
};

} // namespace gr::cellsync
