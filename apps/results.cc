// SPDX-License-Identifier: GPL-3.0-or-later
#include "results.h"

#include "progress.h"
#include "support/limits.h"
#include "support/text.h"

#include <stdexcept>

namespace gr::cellsync::app {

namespace {

using form = cell_writer::form;

form form_of(const options& given)
{
    for (const auto& [one, other] : { std::pair("json", "csv"),
                                      { "json", "geojson" },
                                      { "csv", "geojson" },
                                      { "follow", "series" } })
        if (given.has(one) && given.has(other))
            throw std::invalid_argument(std::string("give --") + one + " or --" + other +
                                        ", not both");
    return given.has("csv")                           ? form::csv
           : given.has("geojson")                     ? form::geojson
           : given.has("json") || given.has("follow") ? form::json_lines
           : given.has("series")                      ? form::series_table
                                                      : form::table;
}

survey_options survey_of(const options& given)
{
    return { given.number("series", 0.01, longest_duration_s),
             given.text("utc").value_or(""),
             given.text("gps").value_or(""),
             given.text("known").value_or("") };
}

} // namespace

std::vector<options::flag> results::form_flags()
{
    return {
        { "known", "FILE", "mark what is new or changed since this earlier result" },
        { "json", nullptr, "write JSON Lines" },
        { "csv", nullptr, "write CSV" },
        { "geojson", nullptr, "write GeoJSON, for maps" },
    };
}

std::vector<options::flag> results::flags()
{
    std::vector<options::flag> all{
        { "series", "S", "write a row for each cell every S seconds, as they come" },
        { "gps",
          "SOURCE",
          "a GPX or NMEA file, gpsd, gpsd:PORT, or a fixed LATITUDE,LONGITUDE" },
    };
    for (const options::flag& each : form_flags())
        all.push_back(each);
    all.push_back(
        { "follow",
          nullptr,
          "write every update of a cell as it comes; by default as JSON Lines" });
    return all;
}

results::results(const options& given)
    : d_follow(given.has("follow")),
      d_is_series(given.has("series")),
      d_form(form_of(given)),
      d_writer("-", d_form),
      d_survey(survey_of(given), [this](const std::vector<cell>& rows) { write(rows); })
{
    tell_notes();
}

void results::update(const cell& record)
{
    if (d_follow)
        write({ d_survey.completed(record) });
    else if (d_shows_sightings && d_form != form::series_table &&
             d_sighted.update(record))
        tell("found " + cell_phrase(record) + ", " + fixed_text(record.power_dbfs, 1) +
             " dBFS");
}

void results::settle(double settled_s)
{
    d_survey.settle(settled_s);
    tell_notes();
}

void results::add(const std::vector<cell>& records)
{
    d_sighted = {};
    std::vector<cell> rows;
    rows.reserve(records.size());
    for (const cell& record : records)
        rows.push_back(d_survey.completed(record));
    d_survey.next_input();
    tell_notes();
    d_has_cells = d_has_cells || !rows.empty();
    if (d_form == form::table)
        d_rows.insert(d_rows.end(), rows.begin(), rows.end());
    else if (!d_follow && !d_is_series)
        write(rows);
}

exit_status results::finish()
{
    write(d_rows);
    d_writer.finish();
    for (const std::string& line : d_survey.unheard())
        tell(line);
    return d_has_cells ? success : nothing_found;
}

void results::write(const std::vector<cell>& rows)
{
    progress::erase();
    d_writer.write(rows);
}

void results::tell_notes()
{
    for (const std::string& line : d_survey.take_notes())
        tell(line);
}

} // namespace gr::cellsync::app
