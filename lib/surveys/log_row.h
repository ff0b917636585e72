// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "surveys/log_reader.h"

#include <map>

namespace gr::cellsync {

/// A row of a log of any form, as text.
struct log_row {
    std::map<std::string, std::string, std::less<>> fields; ///< none is empty
    char decimal_mark = '.';
};

/// A field's name, from a key or a heading as someone may have typed it.
std::string field_name(const std::string& heading);

/// A blank line, a comment, or a line of the command's stderr.
bool is_aside(std::string_view line);

/// Undoes what spreadsheets do to values. Throws std::invalid_argument naming the field.
cell cell_of(const log_row& row, log_fields needed);

/// These return the last row if it is cut short, and put the line before any error.
using text_row_handler = std::function<void(const log_row&)>;
std::optional<std::string_view> read_json_rows(std::string_view text,
                                               const text_row_handler& take);
std::optional<std::string_view> read_csv_rows(std::string_view text,
                                              const text_row_handler& take);

} // namespace gr::cellsync
