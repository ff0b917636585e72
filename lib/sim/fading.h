// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/random.h"
#include "dsp/resampler.h"

#include <string>

namespace gr::cellsync {

/// A multipath channel of the 3GPP tests.
struct fading_profile {
    struct path {
        double delay_ns;
        double low_chip_rate_delay_ns;
        double power_db;
    };

    std::string name;
    double speed_kmh;
    std::vector<path> paths; ///< none for a channel that does nothing

    double doppler_hz(double carrier_hz) const;
};

/// Throws std::invalid_argument, listing the names, for an unknown one.
const fading_profile& find_fading_profile(const std::string& name);

/// Rayleigh paths with the classical Doppler spectrum and a mean gain of 1.
class fading_channel
{
public:
    struct config {
        double rate_hz;
        double doppler_hz;
        double start_s; ///< the time of the first sample
        bool low_chip_rate;
    };

    fading_channel(const fading_profile& profile,
                   const config& settings,
                   dsp::random& source);

    /// Adds the output to `total`. It lags the input by latency(), and each path by its
    /// delay.
    void add(span<const sample> in, span<sample> total);

    /// In samples.
    static constexpr int latency = 32;

private:
    struct scatterer {
        double turns_per_sample;
        double first_turns;
    };
    struct path {
        float amplitude; ///< of each scatterer
        std::vector<scatterer> scatterers;
        dsp::resampler fractional_delay;
        buffer<sample> delayed;
    };

    std::vector<path> d_paths;
    std::size_t d_hold_samples; ///< for which a gain is taken as constant
    double d_position;
};

} // namespace gr::cellsync
