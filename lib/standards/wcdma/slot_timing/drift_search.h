// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/slot_timing/slot_powers.h"

namespace gr::cellsync::wcdma {

/// A search over frequency and drift keeps only the best sum of each zone of positions.
constexpr int zone_samples = 128;
constexpr int zones = slot_samples / zone_samples;
using zone_peaks = std::array<float, zones>;

/// Sums the Golay correlator's powers along every drift that a clock error can give. It
/// works as a tree: three slots, which drift too little to matter, make a row; five rows
/// make a frame for a few coarse drifts; and the frames are summed for each fine one.
class drift_search
{
public:
    static constexpr int row_slots = 3;

    drift_search(int slots, double max_clock_ppm);

    int rows() const { return d_rows; }
    int hypotheses() const { return d_hypotheses; }

    /// A row holds the positions of a slot, between two margins that peaks() fills.
    int margin() const { return d_margin; }
    std::ptrdiff_t row_size() const { return slot_samples + 2 * d_margin; }

    /// The best sums, over the mean sum.
    zone_peaks peaks(float* all_rows) const;

private:
    /// Offsets for sum_shifted() and raise_to_sums().
    struct coarse_drift {
        std::vector<int> of_rows;
        std::vector<int> of_frames; ///< for each of the fine drifts nearest to this one
    };

    int d_rows;
    int d_frames;
    int d_reach; ///< the largest shift of a frame
    int d_margin;
    int d_hypotheses = 0;
    std::vector<int> d_row_starts;
    std::vector<coarse_drift> d_drifts;
};

/// The clock error along which some position of a zone has the largest sum.
double best_clock_ppm(const slot_powers& powers, int zone, double max_clock_ppm);

} // namespace gr::cellsync::wcdma
