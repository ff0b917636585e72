// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "phy/eutra/crs.h"
#include "phy/ofdm/symbol_codec.h"
#include "standards/lte/findings.h"

namespace gr::cellsync::lte {

/// The central pilots of two ports over a dwell, divided by what was sent.
///
/// A row joins two pilot symbols, its "sides", whose pilots interleave: a slot for ports
/// 0 and 1, a subframe for ports 2 and 3. It holds the pilots of one side, then of the
/// other.
class pilot_grid
{
public:
    static constexpr int side_columns = central_subcarriers / pilot_spacing;
    static constexpr int columns = 2 * side_columns;

    /// For ports `first_port` (0 or 2) and the next; calls below name them 0 and 1.
    explicit pilot_grid(int first_port);

    /// An MBSFN subframe has pilots only in its first two symbols. With `never_mbsfn`,
    /// the subframes that may be such are left out.
    enum class subframes { downlink, never_mbsfn };
    void read(span<const sample> samples,
              const cell_track& track,
              subframes wanted = subframes::downlink);

    const cell_track& track() const { return d_track; }
    int rows() const { return length(d_slots); }
    int slot(int row) const { return d_slots[row]; }
    span<const sample> values(int port, int row) const;

    /// The row that holds the slot, or the nearest one.
    int row_near(int slot) const;

    double position(int row, int side) const;
    int subcarrier(int port, int column) const;

    /// Per column, the phase that undoes a delay, given in half samples.
    void steering(int port, int half_samples, span<sample> out) const;

    /// The mean power of the central band in the pilot symbols.
    double band_power() const { return d_band_power; }

    /// Subtracts pilots that went through `channels`: for each port, one row per row.
    void subtract(const std::array<span<const sample>, 2>& channels,
                  span<sample> samples);

private:
    frame_layout::place place(int slot, int side) const;
    const sample* sent(int slot, int side) const;

    int d_first_port;
    cell_track d_track;
    ofdm::symbol_codec d_codec;
    buffer<sample> d_sent;                        ///< by slot of the frame
    std::array<std::array<int, 2>, 2> d_lowest{}; ///< subcarrier, by port and side
    std::vector<int> d_slots;
    std::array<buffer<sample>, 2> d_values;
    double d_band_power = 0;
};

} // namespace gr::cellsync::lte
