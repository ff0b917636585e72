// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/cells/aliases.h"

/// How likely each thing that can be seen of a carrier is, if it lies in a given place.
/// The figures are a model of radios and networks, set by hand.
namespace gr::cellsync {

/// One place where a carrier may lie.
struct carrier_place {
    /// `side` is -1, 0 or 1 sample rates from where it appears. `reckoned` is the clock
    /// to correct it by, and `under_strongest_db` its level in the input.
    carrier_place(const seen_carrier& seen,
                  int side,
                  const clock_estimate& reckoned,
                  double center_hz,
                  double rate_hz,
                  double under_strongest_db);

    const seen_carrier* carrier;
    clock_estimate clock;
    double hz;            ///< corrected by that clock
    double off_raster_hz; ///< what is then left to the nearest channel
    double prior;         ///< of a carrier from there, against one from inside the band
    double own_evidence;  ///< from its band, its tilt and a stated frequency

    /// Whether the drift allows a channel here.
    bool fits_drift() const;
    /// Its distance from the raster in errors of the drift, squared.
    double drift_misfit() const;
};

/// The density of its distance from the raster, per hertz: given only the drift, and
/// given that another carrier shows the same oscillator.
double density_alone(const carrier_place& place);
double density_beside(const carrier_place& place, const carrier_place& other);

/// 1, or less when the two would overlap.
double chance_of_both(const carrier_place& a, const carrier_place& b);

} // namespace gr::cellsync
