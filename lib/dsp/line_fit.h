// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace gr::cellsync::dsp {

/// A weighted least-squares line, fed one point at a time.
class line_fit
{
public:
    void add(double x, double y, double weight)
    {
        if (!(weight > 0))
            return;
        ++d_count;
        d_weight += weight;
        const double dx = x - d_mean_x;
        const double dy = y - d_mean_y;
        d_mean_x += dx * weight / d_weight;
        d_mean_y += dy * weight / d_weight;
        d_xx += weight * dx * (x - d_mean_x);
        d_xy += weight * dx * (y - d_mean_y);
        d_yy += weight * dy * (y - d_mean_y);
    }

    double mean_y() const { return d_mean_y; }
    double slope() const { return d_xx > 0 ? d_xy / d_xx : 0; }
    double at(double x) const { return d_mean_y + slope() * (x - d_mean_x); }

    /// The weighted sum of the squared residuals.
    double scatter() const { return std::max(0.0, d_yy - slope() * d_xy); }

    /// The fit of (y + offset) * factor.
    line_fit scaled(double offset, double factor) const
    {
        line_fit other = *this;
        other.d_mean_y = (d_mean_y + offset) * factor;
        other.d_xy *= factor;
        other.d_yy *= factor * factor;
        return other;
    }

    /// The slope's standard error, from the scatter; infinite from too few points to
    /// tell.
    double slope_error() const
    {
        if (d_count < 5 || !(d_xx > 0))
            return std::numeric_limits<double>::infinity();
        return std::sqrt(scatter() / ((d_count - 2) * d_xx));
    }

private:
    int d_count = 0;
    double d_weight = 0;
    double d_mean_x = 0;
    double d_mean_y = 0;
    double d_xx = 0;
    double d_xy = 0;
    double d_yy = 0;
};

} // namespace gr::cellsync::dsp
