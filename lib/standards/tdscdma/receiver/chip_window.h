// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "standards/tdscdma/findings.h"

namespace gr::cellsync::tdscdma {

/// Where a cell's subframes lie in a dwell.
struct cell_track {
    double start = 0;  ///< of the first whose midamble and SYNC-DL the dwell holds
    int subframes = 0; ///< how many such there are
    double stretch = 1;
    double offset_hz = 0;
    bool conjugated = false;

    double period() const { return subframe_samples * stretch; }
    double position(int subframe, double chip) const
    {
        return start + subframe * period() + chip * samples_per_chip * stretch;
    }
};

/// `chip` is the chip of a subframe that the finding's `position` names.
cell_track track_of(const finding& found, const dwell& input, int chip = 0);

/// One field of each of a cell's subframes, as a receiver tuned to the cell sees it: on
/// frequency, through the matched filter, and at any lag of whole samples up to `reach`.
class chip_window
{
public:
    /// `reach` is even.
    chip_window(field chips, int reach);

    void read(span<const sample> samples, const cell_track& track);

    int subframes() const { return d_track.subframes; }

    /// The field's chips, as they arrive `lag` samples late.
    span<const sample> chips(int subframe, int lag = 0) const
    {
        return chips_of(row(subframe), lag);
    }

    /// The amplitude with which they hold `code`.
    sample gain(int subframe, int lag, const sample* code) const;

    /// The power of that, as a mean over the subframes.
    double code_power(int lag, const sample* code) const;

    /// The chips' mean power over all the subframes.
    double power(int lag = 0) const;

    /// A row is all that the window holds of one subframe: its even lags, then the odd.
    span<sample> row(int subframe);
    span<const sample> row(int subframe) const;
    span<const sample> chips_of(span<const sample> any_row, int lag) const;

    /// What a transmitter sends into the window, before its pulse: a sample per half
    /// chip.
    buffer<sample> silent_impulses() const;
    void
    add_impulses(const sample* code, int lag, sample gain, span<sample> impulses) const;

    /// The row that impulses would give.
    void shape(span<const sample> impulses, span<sample> any_row);

    /// Takes their signal out of the samples that the window was read from.
    void subtract(span<const sample> impulses, int subframe, span<sample> samples);

private:
    int row_size() const { return samples_per_chip * d_field.chips + 2 * d_reach; }
    double row_start(int subframe) const;
    void filter_into(double instant, span<sample> any_row);

    field d_field;
    int d_reach;
    cell_track d_track;
    buffer<sample> d_ramp; ///< undoes the carrier offset
    buffer<sample> d_raw;
    buffer<sample> d_filtered;
    buffer<sample> d_rows;
};

} // namespace gr::cellsync::tdscdma
