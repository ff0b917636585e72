// SPDX-License-Identifier: GPL-3.0-or-later
#include "results.h"

#include <unistd.h>

#include <algorithm>
#include <stdexcept>

namespace gr::cellsync::app {

namespace {

constexpr const char* merge_usage = R"(Usage: cellsync merge LOG... [OPTIONS]

Joins results into one row for each cell. A log is JSON Lines, CSV or GeoJSON, or - for
standard input.

  cellsync merge north.jsonl south.csv --geojson)";

} // namespace

exit_status merge_command(const arguments& words)
{
    const options given(merge_usage, results::form_flags(), words);
    if (given.answered_help())
        return success;
    const arguments& paths = given.operands();
    if (paths.empty())
        throw std::invalid_argument("no log to merge; try 'cellsync merge --help'");
    if (std::count(paths.begin(), paths.end(), "-") > 0 && ::isatty(STDIN_FILENO) == 1)
        throw std::invalid_argument("standard input is a terminal: pipe a log into it");

    results out(given);
    const log_rows merged = merge_logs(paths);
    for (const std::string& line : merged.notes)
        tell(line);
    if (merged.rows.empty())
        tell("the logs hold no cells");
    out.add(merged.rows);
    return out.finish();
}

} // namespace gr::cellsync::app
