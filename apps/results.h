// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "options.h"
#include "results/cell_writer.h"
#include "search/cells/latest_cells.h"

namespace gr::cellsync::app {

/// Its standard, id, frequency and operator, for a line on stderr.
std::string cell_phrase(const cell& record);

/// Writes cells to stdout in the form that --json, --csv and --follow ask for.
class results
{
public:
    /// The flags that it reads.
    static std::vector<options::flag> flags();

    explicit results(const options& given);

    /// For an input that takes its time: tells of each cell on stderr when it is first
    /// seen, unless --follow shows it anyway.
    void show_sightings() { d_shows_sightings = true; }

    /// A cell has been seen again, or for the first time.
    void update(const cell& record);

    /// The final values of one input's cells.
    void add(const std::vector<cell>& records);

    /// Writes what had to wait for the last input, and says whether there were cells.
    exit_status finish();

private:
    cell_writer::form d_form;
    cell_writer d_writer;
    bool d_follow;
    bool d_shows_sightings = false;
    latest_cells d_sighted; ///< in the present input
    std::vector<cell> d_cells;
};

} // namespace gr::cellsync::app
