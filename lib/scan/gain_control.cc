// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/gain_control.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"

#include <utility>

namespace gr::cellsync {

namespace {

constexpr float full_scale = 0.98F; // drivers scale their highest code to about 1

constexpr double wanted_dbfs = -18;
constexpr double faint_dbfs = -38; // the rounding of 8 bits is then 12 dB below
constexpr double highest_peak_dbfs = -6;

} // namespace

void level_meter::add(span<const sample> in)
{
    const auto* const parts = reinterpret_cast<const float*>(in.data());
    const std::size_t count = 2 * in.size();
    float peak = d_peak;
    int clipped = 0;
#pragma omp simd reduction(max : peak) reduction(+ : clipped)
    for (std::size_t n = 0; n < count; ++n) {
        const float size = std::abs(parts[n]);
        peak = size > peak ? size : peak;
        clipped += size >= full_scale ? 1 : 0;
    }
    d_peak = peak;
    d_clipped += clipped / 2.0;
    d_count += length(in);
    d_energy += dsp::energy(in);
    d_sum += dsp::sum(in);
}

void level_meter::add(const level_meter& other)
{
    d_peak = std::max(d_peak, other.d_peak);
    d_clipped += other.d_clipped;
    d_count += other.d_count;
    d_energy += other.d_energy;
    d_sum += other.d_sum;
}

double level_meter::power_dbfs() const
{
    return dsp::to_db(std::max(1e-12, d_energy / d_count - std::norm(d_sum / d_count)));
}

double level_meter::peak_dbfs() const { return 2 * dsp::to_db(std::max(1e-6F, d_peak)); }

gain_control::gain_control(std::vector<double> steps_db, double usual_db)
    : d_steps_db(std::move(steps_db))
{
    for (std::size_t step = 1; step < d_steps_db.size(); ++step)
        if (std::abs(d_steps_db[step] - usual_db) < std::abs(gain_db() - usual_db))
            d_step = step;
}

void gain_control::move_to(double center_hz, double reach_hz)
{
    const auto near = d_steps_by_hz.lower_bound(center_hz - reach_hz);
    const bool is_known =
        near != d_steps_by_hz.end() && near->first <= center_hz + reach_hz;
    d_center_hz = is_known ? near->first : center_hz;
    d_step = d_steps_by_hz.emplace(d_center_hz, d_step).first->second;
}

bool gain_control::lower_if_clipped(const level_meter& heard)
{
    return heard.clips() &&
           change_by_at_most(std::min(-1.0, wanted_dbfs - heard.power_dbfs()));
}

bool gain_control::raise_if_faint(const level_meter& heard)
{
    const double room_db =
        std::min(wanted_dbfs - heard.power_dbfs(), highest_peak_dbfs - heard.peak_dbfs());
    return heard.power_dbfs() < faint_dbfs && room_db > 0 && change_by_at_most(room_db);
}

bool gain_control::change_by_at_most(double change_db)
{
    const auto above =
        std::upper_bound(d_steps_db.begin() + 1, d_steps_db.end(), gain_db() + change_db);
    const std::size_t step = above - d_steps_db.begin() - 1;
    d_steps_by_hz[d_center_hz] = step;
    return std::exchange(d_step, step) != step;
}

} // namespace gr::cellsync
