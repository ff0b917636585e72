// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/cell_table.h"
#include "support/file.h"

namespace gr::cellsync {

/// Appends cells to a file, or to standard output for "-".
class cell_writer
{
public:
    /// `series_table` is one table that goes on from call to call.
    enum class form { table, json_lines, csv, geojson, series_table };

    /// Throws std::invalid_argument for a file that GeoJSON cannot be added to.
    cell_writer(const std::string& path, form chosen);
    ~cell_writer();
    cell_writer(const cell_writer&) = delete;
    cell_writer& operator=(const cell_writer&) = delete;

    /// Each call makes a `table` of its own. CSV gets a header unless the file has one.
    /// A regular file is whole after each call, and as it was if the call fails.
    void write(const std::vector<cell>& records);

    /// Ends GeoJSON that goes to a pipe. The destructor does too, and reports no failure.
    void finish();

private:
    void write_features(const std::vector<cell>& records);
    void write_whole(const std::string& text);
    bool cut_to(std::uint64_t size) const;

    std::string d_path;
    file d_file;
    form d_form;
    bool d_header_due;
    series_table d_table;
    std::uint64_t d_next_feature = 0;
    bool d_is_unended = false;
};

} // namespace gr::cellsync
