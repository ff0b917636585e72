// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/log_reader.h"

#include "support/errors.h"
#include "support/file.h"
#include "support/lines.h"
#include "support/text.h"
#include "surveys/log_row.h"

namespace gr::cellsync {

namespace {
constexpr std::size_t largest_log_bytes = std::size_t{ 1024 } << 20;
}

void parse_log(std::string_view text,
               log_fields needed,
               std::vector<std::string>& notes,
               const row_handler& take)
{
    std::string_view rest = text = without_byte_order_mark(text);
    for (std::string_view ahead = rest; !ahead.empty() && is_aside(take_line(ahead));)
        rest = ahead;
    if (rest.empty()) // a search that found nothing
        return;
    const char first = first_letter(rest);
    const auto read = first == '{' || first == '[' ? read_json_rows : read_csv_rows;
    const auto cut = read(text, [&](const log_row& row) { take(cell_of(row, needed)); });
    if (cut)
        notes.push_back(line_of(*cut, text) +
                        ": the last row is cut short, and is left out");
}

void read_log_file(const std::string& path,
                   log_fields needed,
                   std::vector<std::string>& notes,
                   const row_handler& take)
{
    const std::string text = read_text_file(path, largest_log_bytes);
    std::vector<std::string> own;
    within(in_quotes(path), [&] { parse_log(text, needed, own, take); });
    for (const std::string& line : own)
        notes.push_back(in_quotes(path) + ": " + line);
}

} // namespace gr::cellsync
