// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pss/likely_offsets.h"

#include "standards/nr/bands.h"
#include "standards/nr/pss/matched_search.h"

namespace gr::cellsync::nr {

namespace {

// How many offsets one search may take.
constexpr std::size_t about_raster = 8;
constexpr std::size_t about_centre = 16;
constexpr std::size_t about_centre_at_first = 48;

} // namespace

likely_offsets::likely_offsets(const numerology& spacing,
                               double max_offset_hz,
                               double max_clock_ppm)
    : d_scs_khz(spacing.scs_khz()),
      d_step_hz(spacing.spacing_hz() / matched_search::steps_per_subcarrier),
      d_max_offset_hz(max_offset_hz),
      d_max_clock_ppm(max_clock_ppm)
{
}

std::vector<likely_offsets::anchor>
likely_offsets::raster_anchors(const dwell& input) const
{
    std::vector<anchor> anchors;
    const auto add = [&](double offset_hz, double doubt_hz) {
        if (!input.center_hz || band_has_spacing(*input.center_hz + offset_hz, d_scs_khz))
            anchors.push_back({ offset_hz, doubt_hz + d_step_hz });
    };
    for (const double offset_hz : input.expected_offsets_hz)
        add(offset_hz, 0);
    if (input.center_hz && !input.expected_clock_ppm &&
        input.expected_offsets_hz.empty()) {
        const double doubt_hz = 1e-6 * d_max_clock_ppm * *input.center_hz;
        const double reach_hz = d_max_offset_hz + doubt_hz;
        for (const double hz :
             raster_points(*input.center_hz - reach_hz, *input.center_hz + reach_hz))
            add(hz - *input.center_hz, doubt_hz);
    }
    return anchors;
}

std::vector<int> likely_offsets::next(const dwell& input, bool from_start)
{
    std::vector<anchor> anchors = raster_anchors(input);
    const bool is_other_spacings_band =
        input.center_hz && band_has_other_spacing_only(*input.center_hz, d_scs_khz);
    const bool has_centre = std::abs(input.input_middle_hz) <= d_max_offset_hz &&
                            !is_other_spacings_band && !input.only_expected;
    if (has_centre && input.center_hz && input.expected_clock_ppm) {
        // Whoever tuned to a point of the raster meant that point.
        const double tuned_hz =
            input.input_middle_hz - 1e-6 * *input.expected_clock_ppm * *input.center_hz;
        if (std::none_of(anchors.begin(), anchors.end(), [&](const anchor& each) {
                return std::abs(each.offset_hz - tuned_hz) < d_step_hz / 2;
            }))
            anchors.push_back({ tuned_hz, 2 * d_step_hz });
    } else if (has_centre) {
        anchors.push_back({ input.input_middle_hz, HUGE_VAL });
    }
    if (is_one_carrier())
        anchors.push_back({ 0, HUGE_VAL });

    std::vector<std::pair<double, int>> by_distance;
    const int widest = dsp::round_to_int(d_max_offset_hz / d_step_hz + 0.25);
    for (int offset = -widest; offset <= widest; ++offset) {
        double nearest_hz = HUGE_VAL;
        for (const anchor& each : anchors)
            if (const double apart_hz = std::abs(offset * d_step_hz - each.offset_hz);
                apart_hz < each.reach_hz)
                nearest_hz = std::min(nearest_hz, apart_hz);
        if (nearest_hz < HUGE_VAL)
            by_distance.emplace_back(nearest_hz, offset);
    }
    std::sort(by_distance.begin(), by_distance.end());

    if (from_start || d_done >= by_distance.size())
        d_done = 0;
    const std::size_t most = !has_centre  ? about_raster
                             : from_start ? about_centre_at_first
                                          : about_centre;
    std::vector<int> offsets;
    while (d_done < by_distance.size() && offsets.size() < most)
        offsets.push_back(by_distance[d_done++].second);
    std::sort(offsets.begin(), offsets.end());
    return offsets;
}

} // namespace gr::cellsync::nr
