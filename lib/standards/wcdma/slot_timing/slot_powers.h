// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"
#include "standards/wcdma/slot_timing/psc_filter.h"

namespace gr::cellsync::wcdma {

/// The samples by which a clock error moves the slot timing, per slot.
constexpr double drift_per_slot(double clock_ppm)
{
    return clock_ppm * 1e-6 * slot_samples;
}

/// The Golay correlator's output at one frequency, for every position of every slot.
/// Wherever slots are summed along a drift, positions are those of the middle slot.
/// It is large, so it is kept in scratch memory.
class slot_powers
{
public:
    void correlate(span<const sample> in, double offset_hz, scratch& memory);
    void correlate(const chip_stream& stream, scratch& memory);

    int slots() const { return d_slots; }
    double middle_slot() const { return (d_slots - 1) / 2.0; }

    /// Position 0 of slot 0.
    const float* data() const { return &d_powers[slot_samples]; }

    /// Where position 0 of the middle slot has drifted to in another, from data().
    int offset(int slot, double clock_ppm) const
    {
        return slot * slot_samples +
               dsp::round_to_int(drift_per_slot(clock_ppm) * (slot - middle_slot()));
    }

    /// Sums up to a frame of slots from `first`, for every position.
    void sum(int first, int count, double clock_ppm, float* sums) const;

private:
    float* prepare(int samples);

    buffer<float> d_powers; ///< with a slot of zeros at either end
    int d_slots = 0;
};

} // namespace gr::cellsync::wcdma
