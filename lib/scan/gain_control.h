// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <map>

namespace gr::cellsync {

/// How well samples fill a converter whose full scale is 1.
class level_meter
{
public:
    void add(span<const sample> in);
    void add(const level_meter& other);

    double count() const { return d_count; }
    double power_dbfs() const; ///< without DC
    double peak_dbfs() const;  ///< of I or Q
    double clipped_share() const { return d_count > 0 ? d_clipped / d_count : 0; }

    /// Whether so much is clipped that it makes false signals and hides weak ones.
    bool clips() const { return clipped_share() > 1e-3; }

private:
    double d_count = 0;
    double d_energy = 0;
    std::complex<double> d_sum;
    double d_clipped = 0;
    float d_peak = 0;
};

/// Chooses a radio's gain from what is heard. It is left alone over a wide range of
/// levels, since each change costs samples.
class gain_control
{
public:
    /// `steps_db` ascend. The reference is the one that is nearest to `usual_db`.
    gain_control(std::vector<double> steps_db, double usual_db);

    double gain_db() const { return d_steps_db[d_step]; }

    /// Takes up the gain that last suited a tuning within `reach_hz`, if there was one.
    void move_to(double center_hz, double reach_hz);

    /// These return whether the gain has changed.
    bool lower_if_clipped(const level_meter& heard);
    bool raise_if_faint(const level_meter& heard);

private:
    bool change_by_at_most(double change_db);

    std::vector<double> d_steps_db;
    std::size_t d_step = 0;
    double d_center_hz = 0;
    std::map<double, std::size_t> d_steps_by_hz;
};

} // namespace gr::cellsync
