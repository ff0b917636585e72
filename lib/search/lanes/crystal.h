// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync {

/// Where the receiver's crystal has put one standard's raster, in the input's baseband.
struct raster_image {
    const carrier_raster* raster;
    double true_hz;   ///< a carrier here
    double offset_hz; ///< appears here, in an input whose I and Q are not swapped
    double stretch;
    double doubt_hz = 0; ///< how far from that it may
};

/// What is expected of one standard's carriers. Offsets are those of the input, with I
/// and Q swapped back if they were.
struct raster_forecast {
    std::vector<raster_image> images; ///< several while the evidence disagrees
    std::vector<double> carriers_hz;  ///< that have been heard, on the raster or off it
    bool is_sure = false;             ///< it rests on more than one carrier's offset
    std::optional<double> clock_ppm;

    bool empty() const { return images.empty(); }

    /// Where carriers may appear between two offsets, lowest first.
    std::vector<double> offsets_hz(double low_hz, double high_hz) const;
};

/// What cells have lately shown of the receiver's crystal. It serves every standard.
class crystal_memory
{
public:
    /// `given_ppm` stands until a cell shows better.
    explicit crystal_memory(std::optional<double> center_hz,
                            std::optional<double> given_ppm = {})
        : d_center_hz(center_hz), d_given_ppm(given_ppm)
    {
    }

    /// `offset_hz` is in the input's baseband.
    void
    learn(const standard& kind, const finding& found, double offset_hz, double seen_s);

    /// A warming crystal moves, so what is old is dropped.
    void age(double now_s);

    raster_forecast forecast(const carrier_raster& raster) const;

private:
    /// A carrier, by its strongest cell.
    struct witness {
        const carrier_raster* raster;
        double offset_hz; ///< with I and Q swapped back
        double point_hz;  ///< of its raster, from which it may say that it is off
        double clock_ppm;
        std::optional<double> clock_error_ppm;
        double power_dbfs;
        double seen_s;

        double stretch() const { return 1 + clock_ppm * 1e-6; }
    };

    std::optional<raster_image> image_by(const witness& seen,
                                         const carrier_raster& raster) const;
    raster_image
    image_at(double clock_ppm, double doubt_ppm, const carrier_raster& raster) const;
    bool agrees_with_its_drift(const witness& seen) const;
    bool agrees_with_another(const witness& seen) const;

    std::optional<double> d_center_hz;
    std::optional<double> d_given_ppm;
    std::vector<witness> d_witnesses; ///< strongest first
};

} // namespace gr::cellsync
