// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync {

/// Where the receiver's crystal has put one standard's raster, in the input's baseband.
class raster_image
{
public:
    /// A carrier at `true_hz` appears at `offset_hz`.
    raster_image(const carrier_raster& raster,
                 double true_hz,
                 double offset_hz,
                 double stretch)
        : d_raster(&raster),
          d_true_hz(true_hz),
          d_offset_hz(offset_hz),
          d_stretch(stretch)
    {
    }

    /// Where its points appear between two offsets, lowest first. With `sense` -1, they
    /// are those of the input with I and Q swapped.
    std::vector<double> offsets_hz(double low_hz, double high_hz, double sense) const;

private:
    const carrier_raster* d_raster;
    double d_true_hz;
    double d_offset_hz;
    double d_stretch;
};

/// What cells have lately shown of the receiver's crystal. It serves every standard.
class crystal_memory
{
public:
    explicit crystal_memory(std::optional<double> center_hz) : d_center_hz(center_hz) {}

    /// `offset_hz` is in the input's baseband.
    void
    learn(const standard& kind, const finding& found, double offset_hz, double seen_s);

    /// A warming crystal moves, so what is old is dropped.
    void age(double now_s);

    /// Empty while no cell says where that standard's carriers appear.
    std::optional<raster_image> image_of(const carrier_raster& raster) const;

private:
    struct witness {
        const carrier_raster* raster;
        double offset_hz;
        double sense;
        double stretch;
        double seen_s;
    };

    std::optional<double> d_center_hz;
    std::vector<witness> d_witnesses; ///< one for each raster, the latest first
};

} // namespace gr::cellsync
