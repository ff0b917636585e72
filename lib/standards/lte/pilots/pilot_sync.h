// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/broken_ridge.h"
#include "standards/lte/pilots/pilot_grid.h"

namespace gr::cellsync::lte {

/// Finds frequency, timing and drift in the pilots of ports 0 and 1, and says whether
/// they are there at all. Sums are coherent over the whole dwell wherever that helps.
class pilot_sync
{
public:
    struct peak {
        double offset_error_hz;
        double delay;    ///< in samples
        double strength; ///< noise gives a sum of two powers of mean 1
    };

    /// The strongest point over 5 kHz and 3 samples either side.
    peak acquire(const pilot_grid& grid);

    /// The delay of the strongest path against the position in the dwell, both in
    /// samples.
    struct delay_line {
        double middle; ///< a position
        double delay;  ///< there
        double slope;
        double slope_error; ///< infinite when too little of the dwell shows it
        double freedom;     ///< of that error
        double wander = 0;  ///< of the slope, that slow fading may add unseen
    };

    /// The grid's frequency must be right.
    delay_line follow(const pilot_grid& grid);

    /// Where in the dwell that line begins to hold: later than its start if the cell
    /// comes on, or samples were lost.
    double followed_from() const { return d_followed_from; }

    /// Which segments of the dwell it was drawn through.
    const ridge_part& followed() const { return d_followed; }

    /// About how many independent points those two choose from.
    static double search_points(const pilot_grid& grid);

    /// How well the pilots agree with the cell's sequence, distributed as `strength` is.
    /// Frames are summed first, so another cell's pilots, which also repeat in every
    /// frame, score no more than noise does.
    double agreement(const pilot_grid& grid);

    /// From follow(): power against delay, from -6 to 6 samples in halves, with a peak
    /// of 1.
    span<const float> delay_profile() const { return d_mean_profile; }

private:
    delay_line line_through_pieces() const;
    double wander_of(const ridge_rows& piece) const;
    void transform_sides(const pilot_grid& grid, int delay);

    std::optional<dsp::fft> d_to_doppler;
    std::array<buffer<sample>, 2> d_sides; ///< Doppler spectra of one port and delay
    buffer<float> d_powers;                ///< by Doppler bin: both sides, both ports
    buffer<sample> d_crosses;              ///< likewise, one side against the other
    buffer<float> d_bounds;
    buffer<sample> d_sums;
    buffer<float> d_profiles; ///< by segment of the dwell, then delay
    buffer<float> d_mean_profile;
    std::vector<double> d_segment_positions;
    ridge_part d_followed;
    double d_followed_from = 0;
};

} // namespace gr::cellsync::lte
