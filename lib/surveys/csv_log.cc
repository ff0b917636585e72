// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/lines.h"
#include "support/text.h"
#include "surveys/log_row.h"

#include <gr_cellsync/cell_text.h>

#include <algorithm>

namespace gr::cellsync {

namespace {

using std::string_view;
using texts = std::vector<std::string>;

constexpr int most_title_lines = 50;
constexpr std::size_t most_columns = 20000; // more than a spreadsheet has

/// RFC 4180. Empty when a quotation is never closed.
std::optional<texts> take_record(string_view& text, char separator)
{
    texts fields(1);
    bool is_quoted = false;
    bool may_quote = true;
    for (; !text.empty() && (is_quoted || (text[0] != '\n' && text[0] != '\r'));
         text.remove_prefix(1)) {
        const char letter = text[0];
        if (is_quoted && starts_with(text, "\"\"")) {
            fields.back() += '"';
            text.remove_prefix(1);
        } else if (letter == '"' && (is_quoted || may_quote)) {
            is_quoted = !is_quoted;
            may_quote = false;
        } else if (letter == separator && !is_quoted && fields.size() < most_columns) {
            fields.emplace_back();
            may_quote = true;
        } else {
            fields.back() += letter;
            may_quote = may_quote && letter == ' ';
        }
    }
    take_line(text);
    return is_quoted ? std::nullopt : std::optional(fields);
}

struct header {
    texts names;
    char separator;
};

std::optional<header> header_in(string_view line)
{
    if (lower_case(std::string(line)).find("standard") == std::string::npos)
        return std::nullopt;
    for (const char separator : { ',', ';', '\t', '|' }) {
        string_view rest = without_byte_order_mark(line);
        texts names = take_record(rest, separator).value_or(texts{});
        std::transform(names.begin(), names.end(), names.begin(), field_name);
        if (std::count(names.begin(), names.end(), "standard") > 0 &&
            std::count(names.begin(), names.end(), "id") > 0)
            return header{ names, separator };
    }
    return std::nullopt;
}

/// A log that a later version has added to has more columns than its header.
const texts& names_for(std::size_t columns, const texts& stated)
{
    static const texts present = split_list(csv_header());
    const bool is_ours = stated.size() <= present.size() &&
                         std::equal(stated.begin(), stated.end(), present.begin());
    return is_ours && columns == present.size() ? present : stated;
}

/// No level reaches a thousand, and no time is grouped alone, so their marks tell.
char decimal_mark_of(const log_row& row, char before)
{
    for (const char* name : { "power_dbfs", "snr_db", "clock_ppm", "latitude" })
        if (const auto found = row.fields.find(name); found != row.fields.end())
            if (const std::size_t at = found->second.find_last_of(".,");
                at != std::string::npos)
                return found->second[at];
    return before;
}

void fill_row(const texts& values, const texts& stated, log_row& row)
{
    const texts& names = names_for(values.size(), stated);
    row.fields.clear();
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::string value = trimmed(values[i]);
        if (value.empty())
            continue;
        if (i >= names.size())
            throw std::invalid_argument("it has " + std::to_string(values.size()) +
                                        " columns, and the header has " +
                                        std::to_string(names.size()));
        if (const auto [place, is_new] = row.fields.emplace(names[i], value);
            !is_new && !names[i].empty() && place->second != value)
            throw std::invalid_argument("two columns are named " + in_quotes(names[i]));
    }
    row.decimal_mark = decimal_mark_of(row, row.decimal_mark);
}

} // namespace

std::optional<string_view> read_csv_rows(string_view text, const text_row_handler& take)
{
    string_view rest = text;
    std::optional<header> columns;
    for (int count = 0; !columns && count < most_title_lines;) {
        const string_view line = take_line(rest);
        columns = header_in(line);
        count += rest.empty() || !is_aside(line) ? 1 : 0;
    }
    if (!columns)
        throw std::invalid_argument("line 1: it is neither JSON nor CSV with the columns "
                                    "standard and id, as --json and --csv write them");

    log_row row;
    row.decimal_mark = columns->separator == ';' ? ',' : '.';
    std::size_t last_width = columns->names.size();
    while (!rest.empty()) {
        string_view after_line = rest;
        const string_view line = take_line(after_line);
        const auto again = header_in(line); // each job writes its own
        if (again || is_aside(line)) {
            columns = again ? again : columns;
            last_width = columns->names.size();
            rest = after_line;
            continue;
        }
        const auto values = take_record(rest, columns->separator);
        const bool is_unended = line.data() + line.size() == text.data() + text.size();
        if (is_unended && (!values || values->size() < last_width))
            return line;
        within_line(line, text, [&] {
            if (!values)
                throw std::invalid_argument("a quotation mark is never closed");
            fill_row(*values, columns->names, row);
            if (!row.fields.empty())
                take(row);
        });
        last_width = values->size();
    }
    return std::nullopt;
}

} // namespace gr::cellsync
