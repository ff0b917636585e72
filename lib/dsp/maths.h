// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync::dsp {

/// exp(j 2 pi turns), accurate for any number of whole turns.
inline sample phasor(double turns)
{
    return std::polar(1.0F, static_cast<float>(2 * pi * (turns - std::floor(turns))));
}

/// The angle of z, from -1/2 to 1/2.
inline double turns_of(sample z) { return std::arg(z) / (2 * pi); }

/// |z|^2. std::norm goes through a square root.
inline float power(sample z) { return z.real() * z.real() + z.imag() * z.imag(); }

inline double to_db(double power_ratio) { return 10 * std::log10(power_ratio); }
inline double from_db(double level_db) { return std::pow(10, level_db / 10); }

inline int round_to_int(double x) { return static_cast<int>(std::floor(x + 0.5)); }

/// value mod period, from 0 to period also when value is negative.
template <class T>
constexpr T wrap(T value, T period)
{
    if constexpr (std::is_floating_point_v<T>) {
        return value - period * std::floor(value / period);
    } else {
        const T rest = value % period;
        return rest < 0 ? rest + period : rest;
    }
}

/// value mod period, from -period/2 to period/2.
inline double wrap_centred(double value, double period)
{
    return wrap(value + period / 2, period) - period / 2;
}

/// Where a parabola through three equally spaced values peaks, in steps from the middle.
inline double parabola_peak(double before, double middle, double after)
{
    const double curvature = 2 * middle - before - after;
    return curvature > 0 ? std::clamp((after - before) / (2 * curvature), -1.0, 1.0) : 0;
}

inline int index_of_max(span<const float> values)
{
    return static_cast<int>(std::max_element(values.begin(), values.end()) -
                            values.begin());
}

/// Reorders `values`, which must not be empty.
inline float median_in_place(span<float> values)
{
    float* const middle = values.begin() + values.size() / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

} // namespace gr::cellsync::dsp
