// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/findings.h"
#include "standards/nr/pbch/burst_line.h"
#include "standards/nr/pbch/burst_survey.h"
#include "standards/nr/pbch/carrier_choice.h"

namespace gr::cellsync::nr {

/// What the dwells so far have shown of one cell. One dwell may hold only part of a
/// burst, and only one burst or none.
class cell_history
{
public:
    cell_history(int pci, const numerology& spacing, double max_clock_ppm);

    const block_format& format() const { return d_format; }
    cell_key key() const { return { d_format.pci(), d_last.place.offset_hz }; }
    double unseen_s(const dwell& input) const;

    /// Whether a block of this dwell has the cell's timing.
    bool has_timing_of(const known_block& block, const dwell& input) const;

    /// Its latest block, placed in this dwell.
    survey_anchor anchor(const dwell& input) const;
    /// Gives a block that has just been decoded what is known already.
    void inform(survey_anchor& fresh) const;

    /// The survey must have blocks.
    found_cell add(const burst_survey& survey, const dwell& input);

private:
    /// A weighted mean that forgets.
    struct running_mean {
        double value = 0;
        double weight = 0;

        void add(const estimate& latest);
        estimate as_estimate() const { return { value, 1 / std::sqrt(weight) }; }
    };
    struct beam {
        running_mean rsrp; ///< at the input's level
        double seen_at = 0;
    };

    double burst_start(const known_block& block) const;
    void measure_period(span<const heard_block> own, const dwell& input);
    void settle_frequency(const burst_survey& survey,
                          const std::optional<measured_drift>& drift,
                          const dwell& input,
                          found_cell& found);
    void add_beams(span<const heard_block> blocks, const dwell& input, cell& record);

    block_format d_format;
    numerology d_spacing;
    double d_max_clock_ppm;
    bool d_is_new = true;
    survey_anchor d_last; ///< of the best beam, at its position in the stream
    burst_line d_line;
    running_mean d_clock_ppm; ///< of the proven drifts
    running_mean d_rotation_hz;
    std::array<beam, most_beams> d_beams;
    int d_period = longest_period_ms / 5; ///< in half-frames: it divides every interval
    int d_single_intervals = 0;           ///< that were one such period
};

} // namespace gr::cellsync::nr
