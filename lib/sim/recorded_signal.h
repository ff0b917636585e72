// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/transmitter.h"
#include "recordings/recording.h"

#include <memory>

namespace gr::cellsync {

/// A recording that a scene plays in a loop, as if a transmitter sent it.
class recorded_signal : public transmitter
{
public:
    /// `clock_ppm` is the error of the radio that made it, so that the loop can be a
    /// whole number of frames of `frame_s`. Copies share the samples.
    recorded_signal(recording& input, double clock_ppm, double frame_s);

    double rate_hz() const override { return d_rate_hz; }
    double frame_s() const override
    {
        return std::round(d_rate_hz * piece_s) / d_rate_hz;
    }
    double bandwidth_hz() const override { return 0.9 * d_rate_hz; }
    int antennas() const override { return 1; }
    void render(std::int64_t frame, int antenna, span<sample> out) override;

private:
    static constexpr double piece_s = 0.01; ///< how much is played at a time

    double d_rate_hz;
    std::shared_ptr<const buffer<sample>> d_loop; ///< without DC, at a power of 1
};

} // namespace gr::cellsync
