// SPDX-License-Identifier: GPL-3.0-or-later
#include "results.h"

#include <stdexcept>

namespace gr::cellsync::app {

using form = cell_writer::form;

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
    if (d_follow)
        d_writer.write({ record });
}

void results::add(const std::vector<cell>& records)
{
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
