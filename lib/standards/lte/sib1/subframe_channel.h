// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "standards/lte/sib1/subframe_grid.h"

namespace gr::cellsync::lte {

/// Estimates each port's channel over the whole bandwidth, from one subframe's pilots.
///
/// In time the channel is a straight line, whose slope counts as far as it stands out of
/// the noise. Across the subcarriers a Wiener filter, designed for the delays that are
/// seen, smooths and interpolates.
class subframe_channel
{
public:
    /// Paths are looked for this far from the timing at which the grid was read.
    static constexpr double earliest_delay_s = -5e-6;
    static constexpr double latest_delay_s = 7e-6;

    void estimate(const subframe_grid& grid, const cell_format& cell, int subframe);

    sample at(int port, element where) const
    {
        return d_ports[port].mean[where.subcarrier] +
               d_ports[port].slope[where.subcarrier] * d_times[where.symbol];
    }

    /// Takes the pilots, as they were received, out of the grid that was estimated from.
    void subtract_pilots(subframe_grid& grid) const;

private:
    struct port_estimate {
        std::vector<element> places; ///< of the pilots
        buffer<sample> sent;
        buffer<sample> raw_mean; ///< on every third subcarrier
        buffer<sample> raw_slope;
        buffer<sample> mean;
        buffer<sample> slope;
    };

    void read_pilots(const subframe_grid& grid,
                     const cell_format& cell,
                     int subframe,
                     int port);
    void design_filter(const cell_format& cell);
    void smooth(span<const sample> raw, buffer<sample>& out) const;

    static constexpr int profile_taps = 512;

    int d_port_count = 0;
    std::array<port_estimate, most_ports> d_ports;
    std::array<float, 14> d_times{}; ///< by symbol: -1 and 1 amid each slot's pilots
    dsp::fft d_to_delays{ profile_taps, dsp::fft::direction::inverse };
    int d_window = 0; ///< of the filter, in pilots
    buffer<sample> d_filter;
    float d_smoothed_noise = 0;
};

} // namespace gr::cellsync::lte
