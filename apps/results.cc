// SPDX-License-Identifier: GPL-3.0-or-later
#include "results.h"

#include "core/plmn.h"
#include "progress.h"
#include "standards/list.h"
#include "support/text.h"

#include <stdexcept>

namespace gr::cellsync::app {

using form = cell_writer::form;

std::string cell_phrase(const cell& record)
{
    std::string phrase =
        find_standard(record.standard).title + " " + std::to_string(record.id) + " at " +
        (record.frequency_hz
             ? number_text(*record.frequency_hz / 1e6) + " MHz"
             : "an offset of " + fixed_text(record.offset_hz / 1e3, 1) + " kHz");
    for (const plmn& network : plmns_of(record))
        phrase += ", " + plmn_text(network);
    return phrase;
}

std::vector<options::flag> results::flags()
{
    return {
        { "json", nullptr, "write JSON Lines" },
        { "csv", nullptr, "write CSV" },
        { "follow",
          nullptr,
          "write every update of a cell as it comes; JSON Lines unless --csv" },
    };
}

results::results(const options& given)
    : d_form(given.has("csv")                           ? form::csv
             : given.has("json") || given.has("follow") ? form::json
                                                        : form::table),
      d_writer("-", d_form),
      d_follow(given.has("follow"))
{
    if (given.has("json") && given.has("csv"))
        throw std::invalid_argument("give --json or --csv, not both");
}

void results::update(const cell& record)
{
    if (d_follow) {
        progress::erase();
        d_writer.write({ record });
    } else if (d_shows_sightings && d_sighted.update(record)) {
        tell("found " + cell_phrase(record) + ", " + fixed_text(record.power_dbfs, 1) +
             " dBFS");
    }
}

void results::add(const std::vector<cell>& records)
{
    progress::erase();
    d_sighted = {};
    d_cells.insert(d_cells.end(), records.begin(), records.end());
    if (d_form != form::table && !d_follow)
        d_writer.write(records);
}

exit_status results::finish()
{
    if (d_form == form::table)
        d_writer.write(d_cells);
    return d_cells.empty() ? nothing_found : success;
}

} // namespace gr::cellsync::app
