// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/frame.h"

namespace gr::cellsync::wcdma {

/// How a carrier appears in the input.
struct carrier_tuning {
    double offset_hz = 0;
    double clock_ppm = 0;
    bool conjugated = false;

    /// Received samples per transmitted sample.
    double stretch() const { return 1 + clock_ppm * 1e-6; }
};

/// A carrier after the root-raised-cosine filter, on its own frequency and clock. It has
/// two samples per chip, and keeps the even and the odd ones apart.
class chip_stream
{
public:
    /// Zeros that may be read and written before and after the samples.
    static constexpr int margin_samples = 256;

    /// Of the filter, in chips either side. The short one loses nothing in noise; the
    /// full one
    /// keeps chips apart and the next carrier out.
    enum class reach { short_pulse = 3, full = 6 };

    explicit chip_stream(reach filter = reach::full)
        : d_reach_chips(static_cast<int>(filter))
    {
        tune({});
    }

    void tune(const carrier_tuning& tuning);
    const carrier_tuning& tuning() const { return d_tuning; }

    /// Filters `symbols` symbols, of which sample 0 lies at `origin` in `in`. What lies
    /// outside `in` is silence.
    void load(span<const sample> in, double origin, int symbols);

    int samples() const { return d_symbols * symbol_samples; }
    double mean_power() const;
    void conjugate();

    /// The chips that begin with sample `index`.
    planar<float> at(int index) { return chips_from(d_planes.data(), index); }
    planar<const float> at(int index) const { return chips_from(d_planes.data(), index); }

private:
    template <class T>
    planar<T> chips_from(T* planes, int index) const
    {
        const int padded = index + margin_samples;
        T* const re =
            planes + std::ptrdiff_t{ d_plane_size } * 2 * (padded % 2) + padded / 2;
        return { re, re + d_plane_size };
    }

    int d_reach_chips;
    carrier_tuning d_tuning;
    buffer<float> d_ramp;   ///< the turn of each sample of a block, in four planes
    buffer<float> d_planes; ///< even real, even imaginary, odd real, odd imaginary
    buffer<sample> d_edge;  ///< a block that reaches outside the input
    int d_plane_size = 0;
    int d_symbols = 0;
};

} // namespace gr::cellsync::wcdma
