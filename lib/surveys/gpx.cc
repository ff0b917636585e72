// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/lines.h"
#include "support/text.h"
#include "support/utc.h"
#include "support/xml.h"
#include "surveys/track_file.h"

#include <algorithm>
#include <utility>

namespace gr::cellsync {

namespace {

double degrees_of(const xml_tag& point, const char* name)
{
    std::string text = point.attribute(name);
    std::replace(text.begin(), text.end(), ',', '.'); // as some phones' locales have it
    const auto value = parse_quantity(text);
    if (!value)
        throw std::invalid_argument(
            std::string(name) + " must be a number of degrees, not " + in_quotes(text));
    return *value;
}

double time_of(const xml_tag& tag)
{
    const auto time = parse_time(tag.text());
    if (!time)
        throw std::invalid_argument("the time must be as 2024-05-01T12:00:00Z, not " +
                                    in_quotes(tag.text()));
    return time->utc_s;
}

class gpx_reader
{
public:
    void take(const xml_tag& tag)
    {
        const bool is_point =
            tag.name == "trkpt" || tag.name == "rtept" || tag.name == "wpt";
        if (is_point && tag.opens) {
            if (d_depth > 0)
                throw std::invalid_argument("the point before this one is not closed");
            d_where = require_place(degrees_of(tag, "lat"), degrees_of(tag, "lon"));
            if (d_where->latitude == 0 && d_where->longitude == 0)
                d_where.reset();
            d_time_s.reset();
            first_point = first_point.empty() ? tag.inside : first_point;
        }
        if (d_depth == 1 && !tag.closes && tag.name == "time" && !tag.text().empty())
            d_time_s = time_of(tag);
        if (d_depth == 1 && !tag.closes && tag.name == "fix" && tag.text() == "none")
            d_where.reset();
        if (is_point || d_depth > 0)
            d_depth += static_cast<int>(tag.opens) - static_cast<int>(tag.closes);
        if (is_point && tag.closes) {
            d_depth = 0;
            if (const auto time_s = std::exchange(d_time_s, std::nullopt))
                (tag.name == "trkpt" ? tracked : others).push_back({ *time_s, d_where });
        }
    }

    std::vector<fix> tracked;
    std::vector<fix> others; ///< waypoints and routes, which some loggers write instead
    std::string_view first_point;

private:
    int d_depth = 0; ///< within a point
    std::optional<place> d_where;
    std::optional<double> d_time_s;
};

} // namespace

track_file parse_gpx(std::string_view text)
{
    std::string_view rest = text;
    const auto root = take_tag(rest);
    if (!root || root->name != "gpx")
        throw std::invalid_argument(line_of(root ? root->inside : text, text) +
                                    ": it is XML, but not GPX");
    gpx_reader reader;
    bool is_whole = root->closes;
    while (const auto tag = take_tag(rest)) {
        within_line(tag->inside, text, [&] { reader.take(*tag); });
        is_whole = tag->name == "gpx";
    }
    std::vector<fix>& fixes = reader.tracked.empty() ? reader.others : reader.tracked;
    if (fixes.empty() && !reader.first_point.empty())
        throw std::invalid_argument(line_of(reader.first_point, text) +
                                    ": neither this point nor any other has a time");
    track_file read{ track(std::move(fixes)), true, {} };
    if (!is_whole)
        read.notes.push_back(line_of(rest, text) +
                             ": it is cut short; the points before are used");
    return read;
}

} // namespace gr::cellsync
