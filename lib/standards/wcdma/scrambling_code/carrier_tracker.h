// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/carrier_view.h"

namespace gr::cellsync::wcdma {

/// The cells of one carrier, from dwell to dwell. Following a cell costs far less than
/// finding it, and reaches deeper.
class carrier_tracker
{
public:
    struct member {
        cell_track track;
        bool seen = false;       ///< in this dwell
        bool subtracted = false; ///< from this dwell
        bool wanted = false;     ///< in it: one that was missed waits for a deep dwell
        int deep_misses = 0;     ///< in a row
    };

    /// `first` has been confirmed in `view`, which is tuned as step 1 suggested.
    carrier_tracker(carrier_view& view,
                    const cell_track& first,
                    double false_alarm_probability);

    /// Loads the dwell, and looks for the known cells in it.
    void follow(const dwell& input, carrier_view& view);

    /// A deep dwell is loaded whole, and each cell is subtracted once it is seen. The
    /// first is deep, and then one in some seconds. Of the others only the middle is
    /// loaded.
    bool is_deep() const { return d_dwells_since_deep == 0; }

    /// Makes this dwell a deep one, and follows the cells again if it was not.
    void deepen(const dwell& input, carrier_view& view);

    bool has_new_cell() const { return d_has_new_cell; }
    bool is_lost() const;
    bool is_tuned_to(const carrier_tuning& other, int dwell_samples) const;

    /// Whether a cell with a code from `first_code` on has been seen with that timing.
    bool has_seen(int first_code, int codes, double position) const;

    /// Adds a cell if its CPICH confirms it. It was the best of so many `trials`.
    bool adopt(carrier_view& view,
               cell_track cell,
               carrier_view::frequency prior,
               double trials);

    /// Strongest first at the start of a dwell; new ones go at the end.
    const std::vector<member>& members() const { return d_members; }

    /// Of the clock, as measured in this dwell.
    double clock_error_ppm() const { return d_clock_error_ppm; }

private:
    void look(const dwell& input, carrier_view& view);
    void update_clock(carrier_view& view, cell_track& leader);
    bool has_namesake(const member& one) const;
    std::optional<cell_track> sight(carrier_view& view, cell_track cell) const;

    /// False if none of so many cells was left to subtract.
    bool subtract_seen(carrier_view& view, int strongest);

    double d_false_alarm_probability;
    carrier_tuning d_tuning;
    double d_clock_weight;
    double d_clock_error_ppm = 0;
    int d_dwells_since_deep = -1;
    bool d_has_new_cell = false;
    std::vector<member> d_members;
};

} // namespace gr::cellsync::wcdma
