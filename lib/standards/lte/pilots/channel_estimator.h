// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/sample_matrix.h"
#include "standards/lte/pilots/pilot_grid.h"

namespace gr::cellsync::lte {

/// Estimates one port's channel from a grid of pilots.
///
/// Pilots are averaged over time for as long as that predicts each from the others best:
/// the whole dwell in a still channel, a slot or two in a fast one. A Wiener filter,
/// designed for the delays that are seen, then smooths and interpolates across the
/// subcarriers.
class channel_estimator
{
public:
    /// The grid must have rows.
    void estimate(const pilot_grid& grid, int port);

    /// The channel at every central subcarrier.
    void channel(int row, span<sample> out);

    /// The channel at the pilots, laid out as the grid is.
    span<const sample> at_pilots();

    struct levels {
        double signal; ///< per pilot
        double noise;
    };
    levels measure(const pilot_grid& grid, int port);

    /// The upper half of the central subcarriers over the lower half.
    double tilt_db();

private:
    float choose_decay(const pilot_grid& grid, int port);
    void design_filter(const pilot_grid& grid, int port);
    const sample* averaged(int row) const;
    sample weight(int column, int subcarrier) const;

    int d_rows = 0;
    std::array<int, pilot_grid::columns> d_subcarriers{};
    buffer<sample> d_groups;
    buffer<sample> d_others;
    buffer<float> d_other_weights;
    buffer<sample> d_averaged;
    buffer<sample> d_filter;
    dsp::sample_matrix d_to_pilots;
    dsp::sample_matrix d_to_all;
    bool d_has_all = false;
    buffer<sample> d_at_pilots;
};

} // namespace gr::cellsync::lte
