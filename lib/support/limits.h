// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/errors.h"

#include <cstdint>
#include <optional>

/// Bounds on what users may ask for. They keep time and memory finite.
namespace gr::cellsync {

constexpr double lowest_sample_rate = 1e3;
constexpr double highest_sample_rate = 250e6;
constexpr double highest_center_hz = 100e9;
constexpr double widest_clock_ppm = 1000;
constexpr double longest_duration_s = 1e7;
constexpr int most_threads = 256;
constexpr std::size_t largest_metadata_bytes = std::size_t{ 16 } << 20;

inline void require_size(const std::string& name, std::uint64_t bytes, std::size_t most)
{
    if (bytes > most)
        throw std::invalid_argument(name + " is larger than the limit of " +
                                    std::to_string(most >> 20) + " MiB");
}

inline double require_sample_rate(double sample_rate)
{
    return require_range(
        "the sample rate", sample_rate, lowest_sample_rate, highest_sample_rate);
}

inline std::optional<double> require_center(std::optional<double> center_hz)
{
    require_range("the centre frequency", center_hz.value_or(0), 0.0, highest_center_hz);
    return center_hz;
}

} // namespace gr::cellsync
