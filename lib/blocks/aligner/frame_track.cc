// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/aligner/frame_track.h"

#include "dsp/line_fit.h"
#include "dsp/maths.h"
#include "standards/list.h"

namespace gr::cellsync {

namespace {

constexpr std::size_t most_points = 12; // about a second, in which a crystal stays put
constexpr std::size_t points_for_slope = 6;
constexpr std::size_t points_for_offset = 4;
constexpr double widest_drift = 2e-6 * defaults::max_clock_ppm;

/// The lowest frame number that a standard cannot send.
int period_of(const standard& kind, field_rule::member_of<int> number)
{
    const auto can_send = [&](int value) {
        cell record;
        record.*number = value;
        try {
            kind.make_transmitter({ record, kind.default_options });
            return true;
        } catch (const std::invalid_argument&) {
            return false;
        }
    };
    constexpr int unit = 1024; // every period is a multiple
    int low = 0;
    int high = 1;
    for (; high < unit * unit && can_send(high * unit); high *= 2)
        low = high;
    while (high - low > 1)
        if (const int middle = (low + high) / 2; can_send(middle * unit))
            low = middle;
        else
            high = middle;
    return high * unit;
}

/// Calls visit(pointer to member) for each field that counts frames.
template <class Visitor>
void for_each_number(const cell& record, const Visitor& visit)
{
    for (const field_rule& field : fields_of(record))
        if (const auto* member = std::get_if<field_rule::member_of<int>>(&field.member);
            member != nullptr && field.merge == field_rule::of_frame &&
            field.is_known(record))
            visit(*member);
}

} // namespace

frame_track::frame_track(const cell& first, double nominal_length, double tolerance)
    : d_nominal_length(nominal_length),
      d_tolerance(tolerance),
      d_origin(first.frame_start),
      d_length(nominal_length)
{
    add(first);
}

double frame_track::error_of(const cell& sighted) const
{
    return std::abs(sighted.frame_start - start_of(nearest_frame(sighted.frame_start)));
}

bool frame_track::knows_clock() const
{
    return d_points.size() > 1 || (d_latest.clock_ppm && !d_has_slipped);
}

void frame_track::add(const cell& sighted)
{

    const double drift =
        knows_clock() ? 0 : widest_drift * (sighted.frame_start - d_latest.frame_start);
    // Samples were lost, the crystal jumped, or another path has become the strongest.
    if (!d_points.empty() && error_of(sighted) > d_tolerance + drift) {
        d_points.clear();
        d_numbered = {};
        d_has_slipped = true;
    }
    d_points.push_back(
        { nearest_frame(sighted.frame_start), sighted.frame_start, sighted.offset_hz });
    if (d_points.size() > most_points)
        d_points.pop_front();
    d_latest = sighted;
    for_each_number(sighted, [&](auto member) {
        d_numbered = sighted;
        d_numbered_frame = d_points.back().frame;
        if (d_number_period == 0)
            d_number_period = period_of(*standard_of(sighted), member);
    });

    dsp::line_fit line;
    dsp::line_fit offsets;
    for (std::size_t index = 0; index < d_points.size(); ++index) {
        const point& each = d_points[index];
        line.add(static_cast<double>(each.frame), each.position, 1);
        if (index + points_for_offset >= d_points.size())
            offsets.add(0, each.offset_hz, 1);
    }
    // The record's clock is the mean of all sightings: sure early on, but slow to follow.
    if (sighted.clock_ppm && !d_has_slipped && d_points.size() < points_for_slope)
        d_length = d_nominal_length * (1 + 1e-6 * *sighted.clock_ppm);
    else if (line.slope() > 0)
        d_length = line.slope();

    d_origin = 0;
    for (const point& each : d_points)
        d_origin += each.position - static_cast<double>(each.frame) * d_length;
    d_origin /= static_cast<double>(d_points.size());
    d_offset_hz = offsets.mean_y();
}

double frame_track::start_of(std::int64_t frame) const
{
    return d_origin + static_cast<double>(frame) * d_length;
}

std::int64_t frame_track::nearest_frame(double position) const
{
    return std::llround((position - d_origin) / d_length);
}

cell frame_track::describe(std::int64_t frame) const
{
    cell record;
    record.standard = d_latest.standard;
    record.id = d_latest.id;
    record.cp = d_latest.cp;
    record.frame_start = start_of(frame);
    record.offset_hz = d_offset_hz;
    record.clock_ppm = (d_length / d_nominal_length - 1) * 1e6;
    for_each_number(d_numbered, [&](auto member) {
        const std::int64_t number = *(d_numbered.*member) + frame - d_numbered_frame;
        record.*member =
            static_cast<int>(dsp::wrap<std::int64_t>(number, d_number_period));
    });
    return record;
}

} // namespace gr::cellsync
