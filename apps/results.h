// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "options.h"
#include "results/cell_phrase.h"
#include "results/cell_writer.h"
#include "search/cells/latest_cells.h"

#include <gr_cellsync/survey.h>

namespace gr::cellsync::app {

/// Writes cells to stdout in the form that the flags ask for, with their time and place.
class results
{
public:
    /// The flags that it reads. Those of `form_flags()` are enough for finished rows.
    static std::vector<options::flag> flags();
    static std::vector<options::flag> form_flags();

    explicit results(const options& given);

    /// To be told of each tuning, each sighting, and the input's time.
    survey& surveyor() { return d_survey; }

    /// For an input that takes its time: tells of each cell on stderr when it is first
    /// seen, unless stdout shows it anyway.
    void show_sightings() { d_shows_sightings = true; }

    /// A cell has been seen again, or for the first time.
    void update(const cell& record);

    /// Writes the rows of a series that end by then, and the survey's notes.
    void settle(double settled_s);

    /// The final values of one input's cells.
    void add(const std::vector<cell>& records);

    /// Writes what had to wait for the last input, and says whether there were cells.
    exit_status finish();

private:
    void write(const std::vector<cell>& rows);
    void tell_notes();

    bool d_follow;
    bool d_is_series;
    cell_writer::form d_form;
    cell_writer d_writer;
    survey d_survey;
    bool d_shows_sightings = false;
    bool d_has_cells = false;
    latest_cells d_sighted;   ///< in the present input
    std::vector<cell> d_rows; ///< for the table
};

} // namespace gr::cellsync::app
