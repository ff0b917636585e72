// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nbiot/findings.h"
#include "standards/nbiot/signals.h"
#include "standards/nbiot/waveform.h"

namespace gr::cellsync::nbiot {

/// What one cell's pilots show over a dwell. It finds which subframes have them, and the
/// frequency at which they add up.
class pilot_series
{
public:
    /// One port's channel at its pilots, lowest first.
    using slot_values = std::array<sample, nrs::per_slot>;

    struct row {
        int subframe; ///< on the timeline
        pilot_chance chance;
        std::array<std::array<slot_values, 2>, most_ports> values; ///< by port and slot
    };

    pilot_series();

    /// Returns false when the dwell holds too little of the cell.
    bool read(const dwell& input, const found_cell& found);

    int id() const { return d_id; }
    span<const row> rows() const { return d_rows; }

    /// With the offset that the pilots show.
    const timeline& frames() const { return d_frames; }

    /// The power of noise and interference in one element.
    float noise() const { return d_noise; }

    /// How well the pilots match, over what another signal would reach with that
    /// probability. Frames are summed first, so a signal that repeats gains nothing.
    double score(double false_alarm_probability) const;

    /// Whether they stand clear of the noise in both halves of the dwell.
    bool lasts() const;

    /// Reads along frames(), so that its phases are those of the pilots.
    subframe_reader& reader() { return d_reader; }

private:
    void read_rows(span<const sample> samples, const found_cell& found);
    void measure_noise();
    void settle();

    subframe_reader d_reader;
    dsp::fft d_forward;
    int d_id = 0;
    timeline d_frames;
    std::vector<row> d_rows;
    float d_noise = 0;
};

} // namespace gr::cellsync::nbiot
