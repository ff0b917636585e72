// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/errors.h"

namespace gr::cellsync {

/// In degrees of WGS 84.
struct place {
    double latitude;
    double longitude;
};

/// Throws std::invalid_argument for one that is not on the globe.
inline place require_place(double latitude, double longitude)
{
    return { require_range("the latitude", latitude, -90.0, 90.0),
             require_range("the longitude", longitude, -180.0, 180.0) };
}

} // namespace gr::cellsync
