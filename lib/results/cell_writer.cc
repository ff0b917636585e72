// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/cell_writer.h"

#include <gr_cellsync/cell_text.h>

#include <utility>

namespace gr::cellsync {

cell_writer::cell_writer(const std::string& path, form chosen)
    : d_file(path, file::mode::append),
      d_form(chosen),
      d_header_due(chosen == form::csv && (path == "-" || d_file.size() == 0))
{
}

void cell_writer::write(const std::vector<cell>& records)
{
    if (d_form == form::table) {
        d_file.write(table_text(records));
        return;
    }
    for (const cell& record : records) {
        if (std::exchange(d_header_due, false))
            d_file.write(csv_header());
        d_file.write(d_form == form::csv ? csv_line(record) : json_line(record));
    }
}

} // namespace gr::cellsync
