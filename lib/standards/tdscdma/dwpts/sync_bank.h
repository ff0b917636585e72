// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"
#include "standards/tdscdma/dwpts/sync_kernels.h"
#include "standards/tdscdma/findings.h"
#include "standards/tdscdma/pulse_filter.h"

namespace gr::cellsync::tdscdma {

/// Searches one tile of timings at one carrier offset for all the SYNC-DL codes, summing
/// the subframes' powers along every line of drift.
class sync_bank
{
public:
    static constexpr int most_subframes = 16;

    /// `false_alarm_probability` is that of one timing, drift and pattern.
    sync_bank(double max_clock_ppm, double false_alarm_probability);

    /// The timings of a tile from which no drift leads out of it.
    int width(int subframes) const;

    /// Takes the tile around `centre` from `subframes` subframes in a row, as many before
    /// that position as after it. Drifts are tried either side of `clock_ppm`.
    void load(span<const sample> samples,
              double centre,
              int subframes,
              double clock_ppm,
              scratch& memory);

    /// Likewise, at less cost per tile, from a signal that holds the tile's input size
    /// either side of each subframe's centre. It must outlive the scans.
    void load(const levelled_signal& signal, double centre, int subframes);

    /// The patterns that pass, best first: at most four. Positions are in `samples`.
    const std::vector<dwpts_peak>& scan(double offset_hz, scratch& memory);

    /// For each of width() timings, about the best score of the last scan.
    std::vector<float> scores() const;

private:
    struct workspace;

    int rough_terms() const;
    void plan(int subframes);
    int row_start(int subframe) const;
    dwpts_peak measure(int pattern, const workspace& work) const;
    int margin() const { return (tile_size - width(d_subframes)) / 2; }

    double d_max_drift; ///< in samples per subframe, as all drifts here
    double d_false_alarm_probability;

    int d_subframes = 0;
    double d_threshold = 0; ///< of the sum over the subframes
    std::vector<double> d_drifts;
    std::vector<int> d_shifts;           ///< per drift and subframe
    std::vector<int> d_subframe_offsets; ///< per coarse drift and subframe
    std::vector<int> d_quad_offsets;     ///< per drift and quad

    double d_centre = 0;
    double d_clock_ppm = 0;
    std::array<levelled_signal, most_subframes> d_own_rows;
    std::array<const sample*, most_subframes> d_rows{};
    buffer<sample> d_ramp;
    double d_ramp_hz = 0;
    tile_bytes d_best{};
    std::vector<dwpts_peak> d_found;
};

/// Best first.
void sort_by_score(std::vector<dwpts_peak>& findings);

} // namespace gr::cellsync::tdscdma
