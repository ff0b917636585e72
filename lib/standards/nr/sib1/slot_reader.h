// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/receiver/symbol_reader.h"
#include "standards/nr/sib1/coreset.h"

namespace gr::cellsync::nr {

/// Reads the slots of a cell in one dwell, over as much of a coreset as the input holds.
class slot_reader
{
public:
    /// Of the cell's SS/PBCH blocks, as found_cell has them.
    struct timing {
        double frame_start; ///< in the dwell
        double stretch;
        double offset_hz;
        double rotation_hz;
    };

    slot_reader(const dwell& input,
                const numerology& stream,
                const coreset& area,
                const timing& cell);

    subcarrier_range heard() const { return d_heard; }

    /// Whether the dwell holds the first `symbols` of a slot, counted from the frame
    /// start.
    bool holds(int slot, int symbols) const;

    /// Symbols `first` up to `end`. What the dwell or the input does not hold is 0.
    void read(int slot, int first, int end, slot_grid& out);

private:
    double time_s(int slot, int symbol) const;
    double position_of(double time_s) const;

    const dwell* d_input;
    numerology d_stream;
    coreset d_area;
    timing d_cell;
    double d_middle_hz; ///< of the coreset, in the stream
    subcarrier_range d_heard;
    int d_oversampling;
    symbol_reader d_reader;
};

} // namespace gr::cellsync::nr
