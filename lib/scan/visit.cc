// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/visit.h"

#include "support/limits.h"

namespace gr::cellsync {

namespace {

constexpr double warming_ppm = 10; // how far a crystal moves in the course of a scan
constexpr double most_beside_dc_hz = 100e3;
constexpr double other_rate_share = 0.125;

} // namespace

bool visit::covers(const heard_cell& heard) const
{
    return search.standard == heard.record.standard &&
           std::abs(heard.seen_hz - search.center_hz.value_or(0)) <=
               search.max_offset_hz.value_or(0) + 1;
}

visit visit_maker::blank() const
{
    visit next{ d_options.search, 0, {} };
    double& covered_ppm = next.search.max_clock_ppm;
    const double reach_ppm =
        std::abs(d_assumed_ppm) + (d_lock ? warming_ppm : covered_ppm);
    covered_ppm = std::clamp(reach_ppm, covered_ppm, widest_clock_ppm);
    return next;
}

visit visit_maker::to_group(const carrier_group& group) const
{
    visit next = blank();
    next.search.standard = group.standard;
    next.search.sample_rate = group.sample_rate;
    next.dwell_s = group.dwell_s;
    if (!d_options.search.center_hz) {
        next.is_brief = d_options.dwell_s.value_or(0) <= group.dwell_s;
        const double doubt_ppm =
            d_lock ? d_lock->spread + warming_ppm : d_options.search.max_clock_ppm;
        next.search.center_hz =
            std::round(group.center_hz() / (1 + 1e-6 * d_assumed_ppm));
        next.search.max_offset_hz =
            (group.high_hz - group.low_hz) / 2 + 1e-6 * doubt_ppm * group.high_hz;
    }
    return next;
}

visit visit_maker::to_carriers(const standard& kind,
                               double low_hz,
                               double high_hz,
                               double least_rate) const
{
    const double step_hz = kind.raster.step_hz;
    const double steps_up = std::floor(std::round((high_hz - low_hz) / step_hz) / 2);
    const double center_hz = std::round(low_hz + steps_up * step_hz +
                                        std::min(step_hz / 2, most_beside_dc_hz));
    visit next = blank();
    next.search.standard = kind.name;
    next.search.sample_rate = std::max(sweep_rate(kind, d_options), least_rate);
    next.search.center_hz = center_hz;
    next.search.max_offset_hz =
        std::max(center_hz - low_hz, high_hz - center_hz) + same_carrier_hz;
    next.dwell_s = listening_time_s(kind);
    next.is_centred = true;
    return next;
}

visit visit_maker::to_suspect(const standard& kind, double seen_hz) const
{
    visit next = to_carriers(kind, seen_hz, seen_hz, 0);
    next.checks_suspects = true;
    double& rate = next.search.sample_rate;
    const double lower = (1 - other_rate_share) * rate;
    const double higher = (1 + other_rate_share) * rate;
    const bool lower_holds_it = lower >= kind.min_input_rate_hz() &&
                                usable_share * lower >= searched_width_hz(kind, rate);
    if (d_options.may_change_rate && lower_holds_it)
        rate = lower;
    else if (d_options.may_change_rate && higher <= d_options.max_rate)
        rate = higher;
    return next;
}

double visit_maker::widest_span_hz(const standard& kind) const
{
    const double rate = sweep_rate(kind, d_options);
    return std::max(0.0, rate / 2 - searched_width_hz(kind, rate));
}

} // namespace gr::cellsync
