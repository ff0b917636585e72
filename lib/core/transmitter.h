// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/cell.h>

#include <map>

namespace gr::cellsync {

/// A standard's own settings of a generated cell, which are no fields of the record.
using transmitter_options = std::map<std::string, double>;

struct transmitter_config {
    cell record; ///< what to send; the standard fills in what is empty
    /// Every option of the standard, with defaults filled in.
    transmitter_options options;
    std::uint64_t seed = 0; ///< of the traffic
};

/// Makes one cell's signal, centred and with a perfect clock.
class transmitter
{
public:
    virtual ~transmitter() = default;

    virtual double rate_hz() const = 0;

    /// What render() writes at a time: a whole number of samples.
    virtual double frame_s() const = 0;

    /// The whole width of the signal: at most 0.9 of the rate, so that it can be
    /// resampled.
    virtual double bandwidth_hz() const = 0;

    virtual int antennas() const = 0;

    /// Writes one antenna's samples of one frame, at a level that reads as 0 dBFS in the
    /// record's `power_dbfs`. Frame 0 is the one that the record's `sfn` numbers; any
    /// frame, also before it, may be asked for in any order and comes out the same.
    virtual void render(std::int64_t frame, int antenna, span<sample> out) = 0;
};

} // namespace gr::cellsync
