// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage_chain.h"
#include "search/cells/aliases.h"
#include "search/cells/drift_votes.h"
#include "search/cells/timing_history.h"
#include "search/front_end/tuning.h"

#include <cmath>

namespace gr::cellsync {

/// All that the sightings of one transmitter have shown, in the input's own samples and
/// hertz.
class known_cell
{
public:
    /// Holds that one sighting. `stream` is the one that it was seen in.
    known_cell(const sighting& first, const tuning& stream);

    /// Lower for a better match; empty when `latest` cannot be this cell.
    using misfit = std::pair<int, double>;
    std::optional<misfit> misfit_of(const known_cell& latest) const;

    /// Merges a sighting, unless its timing shows it to be an echo or another cell.
    timing_history::verdict add(const known_cell& latest);

    /// Whether it has this id on this carrier.
    bool is_namesake_of(const known_cell& other) const;
    bool shares_tuning_with(const known_cell& other) const;
    /// Chips repeat their spectrum every chip rate, so the roll-off of a carrier matches
    /// its codes that far away, or as far round the edge of the input.
    bool is_roll_off_of(const known_cell& other) const;

    /// A stretch of the input in which its timing broke.
    struct timing_break {
        double from_s;
        double to_s;
    };
    /// The first, if there was one.
    std::optional<timing_break> lost_samples() const;
    /// Also when it was cut off, which a cell that is switched on or off is too.
    bool may_have_lost_samples() const { return d_was_cut_off || lost_samples(); }

    const standard* kind;
    cell record; ///< as the stages gave it: without what the list settles
    /// Of its first sighting, which offset_hz refers to.
    std::optional<double> center_hz;
    double input_rate_hz;
    int sightings = 1;

    drift_votes drift;
    double searched_clock_ppm; ///< at which it was found: a hint, and no measurement
    std::optional<spectrum_tilt> tilt;
    std::string remark;
    unfolding place; ///< as the list last judged it

private:
    cell at_own_centre(const known_cell& other) const;
    timing_scale scale() const;
    void note_break(timing_history::verdict found, const known_cell& latest);
    void learn_carrier_from(const known_cell& latest);

    timing_history d_timing;
    bool d_was_cut_off = false;
    double d_drift_until_s = -HUGE_VAL; ///< the end of the last dwell that showed one
    std::optional<timing_break> d_break_in_dwell;
    std::optional<timing_break> d_break_between_dwells;
    bool d_break_awaits_next_dwell = false;
};

} // namespace gr::cellsync
