// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/diversity.h"
#include "standards/nbiot/pilots/pilot_series.h"

namespace gr::cellsync::nbiot {

/// A cell's channel over a dwell: for each port, a parabola across the carrier. Each of
/// its terms is averaged for as long as that is expected to err least: the whole dwell
/// when the cell is weak and still, one subframe in fast fading.
class channel
{
public:
    void estimate(const pilot_series& pilots);

    /// The mean power of a pilot of the first `ports` ports.
    double pilot_power(int ports) const;

    /// By subcarrier, in a subframe that has pilots.
    std::array<sample, subcarriers> gains(int subframe, int port) const;

    /// The symbols that `received` carries in these elements of a subframe which always
    /// has pilots, scaled so that their parts are soft bits that add from dwell to dwell.
    /// They are valid until the next call.
    span<const float> soft_bits(int subframe,
                                span<const int> elements,
                                span<const sample> received,
                                int ports);

private:
    static constexpr int terms = 3;

    int d_id = 0;
    float d_noise = 1;
    std::array<double, most_ports> d_pilot_powers{};
    std::vector<int> d_subframes;
    /// By port, term and subframe.
    std::array<std::array<buffer<sample>, terms>, most_ports> d_terms;
    eutra::port_channels d_at_elements;
    buffer<sample> d_symbols;
};

} // namespace gr::cellsync::nbiot
