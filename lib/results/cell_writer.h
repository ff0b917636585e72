// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/file.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// Appends cells to a file, or to standard output for "-".
class cell_writer
{
public:
    enum class form { table, json, csv };

    cell_writer(const std::string& path, form chosen);

    /// Each call makes a table of its own. CSV gets a header unless the file has one.
    void write(const std::vector<cell>& records);

private:
    file d_file;
    form d_form;
    bool d_header_due;
};

} // namespace gr::cellsync
