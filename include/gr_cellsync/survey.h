// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

/// Cells over time and place: see docs/surveys.md.
namespace gr::cellsync {

struct survey_options {
    /// The length of an interval, for a row of each cell in each.
    std::optional<double> series_s;

    /// When the input begins, in ISO 8601; "now" for one that is live.
    std::string utc;

    /// A GPX or NMEA file, "gpsd", "gpsd:PORT", or a fixed "LATITUDE,LONGITUDE".
    std::string gps;

    /// An earlier result to compare with.
    std::string known;
};

/// What is known of a moment of the input.
struct whereabouts {
    std::optional<double> utc_s; ///< since 1970
    std::optional<double> latitude;
    std::optional<double> longitude;
};

/// Gives the cells of a search their time, their place and their `change`, and cuts their
/// sightings into a series. Seconds count as in the cells' records. Its memory does not
/// grow with the length of the input. Any thread may use it.
class CELLSYNC_API survey
{
public:
    /// Called with the rows of each interval when it is over, strongest first.
    using listener = std::function<void(const std::vector<cell>&)>;

    /// Reads the files, and waits up to 2 s for gpsd. Throws std::invalid_argument.
    explicit survey(const survey_options& options, listener on_rows = {});
    ~survey();

    /// Where the search listens: at its start, and after each retune.
    void listen(const search_options& tuning);

    /// The input is live from here on, so the system's clock gives its time.
    void use_clock();

    /// What the input itself says of its moment `at_s`. Call it in order.
    void mark(double at_s, const whereabouts& stated);

    /// One sighting of a cell, with its own levels and times.
    void hear(const cell& sighting);

    /// The input has arrived up to here. A live one's clock and gpsd are read then.
    void advance(double now_s);

    /// Gives out the rows that are complete, by the searcher's `progress().settled_s`.
    void settle(double settled_s);

    /// Gives out the last rows. Call it when the searcher has been flushed.
    void flush();

    /// Forgets the last input's times and cells, and begins at 0 s again.
    void next_input();

    /// A searcher's record with its `change`, and with the time and the place at which it
    /// was strongest.
    cell completed(cell record);

    whereabouts at(double seconds) const;

    /// Lines for the user that have come up since the last call.
    std::vector<std::string> take_notes();

    /// A line for each known cell that was listened for, and was in no row or record.
    std::vector<std::string> unheard() const;

private:
    class engine;
    std::unique_ptr<engine> d_engine;
};

struct log_rows {
    std::vector<cell> rows;
    std::vector<std::string> notes; ///< on what was passed over
};

/// Reads results in JSON Lines, CSV or GeoJSON; "-" is standard input. Throws
/// std::invalid_argument naming the file and the line.
CELLSYNC_API log_rows read_log(const std::string& path);

/// Likewise, and joins them into one row for each cell, strongest first.
CELLSYNC_API log_rows merge_logs(const std::vector<std::string>& paths);

} // namespace gr::cellsync
