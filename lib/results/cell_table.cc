// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/cell_text.h>

#include "core/plmn.h"
#include "dsp/types.h"
#include "results/operator_names.h"
#include "standards/list.h"
#include "support/text.h"

#include <algorithm>

namespace gr::cellsync {

namespace {

struct column {
    const char* title;
    bool is_number;
    std::string (*text)(const cell&);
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
    return join(parts);
}

const std::vector<column>& columns()
{
    static const std::vector<column> all{
        { "file", false, [](const cell& c) { return c.file.value_or(""); } },
        { "standard", false, [](const cell& c) { return c.standard; } },
        { "id", true, [](const cell& c) { return std::to_string(c.id); } },
        { "status", false, [](const cell& c) { return c.status; } },
        { "MHz", true, [](const cell& c) { return number(c.frequency_hz, 1, 1e6); } },
        { "band", true, [](const cell& c) { return number(c.band); } },
        { "channel", true, [](const cell& c) { return number(c.channel); } },
        { "offset kHz",
          true,
          [](const cell& c) { return fixed_text(c.offset_hz / 1e3, 2); } },
        { "ppm", true, [](const cell& c) { return number(c.clock_ppm, 1); } },
        { "dBFS", true, [](const cell& c) { return fixed_text(c.power_dbfs, 1); } },
        { "SNR dB", true, [](const cell& c) { return number(c.snr_db, 1); } },
        { "PLMN", false, [](const cell& c) { return of_each_network(c, plmn_text); } },
        { "operator",
          false,
          [](const cell& c) { return of_each_network(c, operator_of); } },
        { "country",
          false,
          [](const cell& c) { return of_each_network(c, country_of); } },
        { "area", true, [](const cell& c) { return number(c.area_code); } },
        { "identity", true, [](const cell& c) { return number(c.cell_identity); } },
        { "details", false, details },
    };
    return all;
}

/// In characters, not bytes.
std::size_t width_of(const std::string& utf8)
{
    return std::count_if(
        utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

} // namespace

std::string table_text(const std::vector<cell>& records)
{
    std::vector<std::string> lines(records.empty() ? 0 : records.size() + 1);
    for (const column& each : columns()) {
        std::vector<std::string> texts{ each.title };
        std::size_t width = 0;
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
    std::string table;
    for (const std::string& line : lines)
        table += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    return table;
}

} // namespace gr::cellsync
