// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/cell_table.h"

#include "core/plmn.h"
#include "dsp/types.h"
#include "results/operator_names.h"
#include "standards/list.h"
#include "support/text.h"

#include <gr_cellsync/cell_text.h>

#include <algorithm>

namespace gr::cellsync {

namespace {

enum shown_in { of_cells = 1, of_series = 2, of_both = 3 };

struct column {
    const char* title;
    bool is_number;
    std::string (*text)(const cell&);
    shown_in tables = of_both;
};

template <class T>
std::string number(const std::optional<T>& value, int decimals = 0, double unit = 1)
{
    return value ? fixed_text(static_cast<double>(*value) / unit, decimals) : "";
}

std::string operator_of(const plmn& network)
{
    return operator_names::installed().name(network);
}
std::string country_of(const plmn& network)
{
    return operator_names::installed().country(network);
}

/// What is known of the networks that share a cell, without repeats.
std::string of_each_network(const cell& c, std::string (*text_of)(const plmn&))
{
    std::vector<std::string> texts;
    for (const plmn& network : plmns_of(c))
        if (const std::string text = text_of(network);
            !text.empty() && std::count(texts.begin(), texts.end(), text) == 0)
            texts.push_back(text);
    return join(texts);
}

/// The fields that only one standard has.
std::string details(const cell& c)
{
    std::vector<std::string> parts;
    for (const field_rule& field : fields_of(c))
        if (field.phrase != nullptr && field.is_known(c) && !field.phrase(c).empty())
            parts.push_back(field.phrase(c));
    if (c.iq_swapped.value_or(false))
        parts.emplace_back("I/Q swapped");
    if (c.aliased.value_or(false))
        parts.emplace_back("aliased");
    if (c.id_conflict.value_or(false))
        parts.emplace_back("id conflict");
    return join(parts);
}

/// With the decimals that it needs.
std::string megahertz(const cell& c)
{
    const std::string text = number(c.frequency_hz, 3, 1e6);
    return text.substr(0, std::max(text.find_last_not_of('0') + 1, text.find('.') + 2));
}

const std::vector<column>& columns()
{
    static const std::vector<column> all{
        { "file", false, [](const cell& c) { return c.file.value_or(""); } },
        { "from s",
          true,
          [](const cell& c) { return fixed_text(c.first_seen_s, 2); },
          of_series },
        { "utc", false, [](const cell& c) { return c.utc.value_or(""); }, of_series },
        { "standard", false, [](const cell& c) { return c.standard; } },
        { "id", true, [](const cell& c) { return std::to_string(c.id); } },
        { "status", false, [](const cell& c) { return c.status; }, of_cells },
        { "change", false, [](const cell& c) { return c.change.value_or(""); } },
        { "MHz", true, megahertz },
        { "band", true, [](const cell& c) { return number(c.band); }, of_cells },
        { "channel", true, [](const cell& c) { return number(c.channel); }, of_cells },
        { "offset kHz",
          true,
          [](const cell& c) { return fixed_text(c.offset_hz / 1e3, 2); } },
        { "ppm", true, [](const cell& c) { return number(c.clock_ppm, 1); }, of_cells },
        { "dBFS", true, [](const cell& c) { return fixed_text(c.power_dbfs, 1); } },
        { "SNR dB", true, [](const cell& c) { return number(c.snr_db, 1); } },
        { "PLMN", false, [](const cell& c) { return of_each_network(c, plmn_text); } },
        { "operator",
          false,
          [](const cell& c) { return of_each_network(c, operator_of); },
          of_cells },
        { "country",
          false,
          [](const cell& c) { return of_each_network(c, country_of); },
          of_cells },
        { "area", true, [](const cell& c) { return number(c.area_code); }, of_cells },
        { "identity",
          true,
          [](const cell& c) { return number(c.cell_identity); },
          of_cells },
        { "latitude", true, [](const cell& c) { return number(c.latitude, 5); } },
        { "longitude", true, [](const cell& c) { return number(c.longitude, 5); } },
        { "details", false, details, of_cells },
    };
    return all;
}

/// In characters, not bytes.
std::size_t width_of(const std::string& utf8)
{
    return std::count_if(
        utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

/// `widths` grow as the records need. The heading comes only if they do.
std::string lines_of(const std::vector<cell>& records,
                     shown_in table,
                     std::vector<std::size_t>& widths)
{
    widths.resize(columns().size());
    const std::vector<std::size_t> before = widths;
    std::vector<std::string> lines(records.size() + 1);
    for (std::size_t index = 0; index < widths.size(); ++index) {
        const column& each = columns()[index];
        if ((each.tables & table) == 0)
            continue;
        std::vector<std::string> texts{ each.title };
        std::size_t& width = widths[index];
        for (const cell& record : records)
            width = std::max(width,
                             width_of(texts.emplace_back(printable(each.text(record)))));
        if (width == 0)
            continue;
        width = std::max(width, width_of(each.title));
        for (std::size_t row = 0; row < lines.size(); ++row) {
            const std::string padding(width - width_of(texts[row]), ' ');
            lines[row] +=
                (each.is_number ? padding + texts[row] : texts[row] + padding) + "  ";
        }
    }
    std::string text;
    for (std::size_t row = widths == before ? 1 : 0; row < lines.size(); ++row)
        text += lines[row].substr(0, lines[row].find_last_not_of(' ') + 1) + "\n";
    return text;
}

} // namespace

std::string table_text(const std::vector<cell>& records)
{
    std::vector<std::size_t> widths;
    return lines_of(records, of_cells, widths);
}

std::string series_table::text(const std::vector<cell>& rows)
{
    return lines_of(rows, of_series, d_widths);
}

} // namespace gr::cellsync
