// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/log_row.h"

#include "core/finding.h"
#include "core/plmn.h"
#include "standards/list.h"
#include "support/limits.h"
#include "support/lines.h"
#include "support/place.h"
#include "support/text.h"
#include "support/utc.h"
#include "surveys/sheet_values.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace gr::cellsync {

namespace {

constexpr double largest_number = 9e15;
constexpr double widest_level_db = 400;

/// ITU-T E.212: the countries whose network codes have three digits.
constexpr std::array long_code_countries{ 302, 310, 311, 312, 313, 314, 315, 316, 334,
                                          338, 342, 344, 346, 348, 354, 356, 358, 360,
                                          365, 366, 376, 708, 722, 732, 750 };

/// One field of a row.
struct value_reader {
    std::string name;
    std::string text;
    char decimal_mark;

    [[noreturn]] void refuse(const char* expected) const
    {
        throw std::invalid_argument(name + " must be " + expected + ", not " +
                                    in_quotes(text));
    }

    void read(double& out) const
    {
        const auto value = sheet_number(text, decimal_mark);
        if (!value || std::abs(*value) > largest_number)
            refuse("a number");
        out = *value;
        if (name.find("_db") != std::string::npos)
            require_range(name, out, -widest_level_db, widest_level_db);
    }

    template <class Whole, std::enable_if_t<std::is_integral_v<Whole>, int> = 0>
    void read(Whole& out) const
    {
        double value = 0;
        read(value);
        if (value != std::floor(value)) // then "6.300" was grouped
            value = sheet_number(text, 0).value_or(value);
        if (value != std::floor(value) ||
            std::abs(value) > static_cast<double>(std::numeric_limits<Whole>::max()))
            refuse("a whole number");
        const std::size_t exponent = text.find_first_of("eE");
        if (exponent != std::string::npos && value >= std::pow(10, exponent - 1))
            refuse("written with all its digits");
        out = static_cast<Whole>(value);
    }

    void read(bool& out) const
    {
        const auto value = sheet_truth(text);
        if (!value)
            refuse("true or false");
        out = *value;
    }

    void read(std::string& out) const { out = text; }

    void read(plmn& out) const
    {
        out = within(name, [&] { return parse_plmn(text); });
    }

    template <class T>
    void read(std::vector<T>& out) const
    {
        for (const std::string& item : split_list(text, " "))
            value_reader{ name, item, decimal_mark }.read(out.emplace_back());
    }

    template <class T>
    void read(std::optional<T>& out) const
    {
        read(out.emplace());
    }
};

/// As other programs write that a value is not known.
bool is_placeholder(const std::string& text)
{
    constexpr std::array words{ "", "-", "na", "n/a", "#n/a", "nan", "null", "none" };
    return std::count(words.begin(), words.end(), lower_case(text)) > 0;
}

/// Spreadsheets drop the leading zeros.
void restore_codes(cell& record, char decimal_mark)
{
    if (!record.mcc && !record.mnc)
        return;
    int country = 0;
    int network = 0;
    value_reader{ "mcc", record.mcc.value_or(""), decimal_mark }.read(country);
    value_reader{ "mnc", record.mnc.value_or(""), decimal_mark }.read(network);
    const auto digits = [](const char* name, int value, std::size_t count) {
        const std::string text = std::to_string(require_range(name, value, 0, 999));
        return std::string(count - std::min(count, text.size()), '0') + text;
    };
    const std::string& shown = *record.mnc;
    const bool kept_zeros = shown.size() > 1 && shown[0] == '0' &&
                            shown.find_first_of(".,") == std::string::npos;
    std::size_t width = kept_zeros ? shown.size()
                                   : 2 + std::count(long_code_countries.begin(),
                                                    long_code_countries.end(),
                                                    country);
    if (record.plmns && !record.plmns->empty() &&
        parse_quantity(record.plmns->front().mnc) == network)
        width = record.plmns->front().mnc.size();
    record.mcc = digits("mcc", country, 3);
    record.mnc = digits("mnc", network, width);
}

/// They also round a frequency to 1.93E+09, and a typed list may give only the channel.
void restore_frequency(const standard& kind, cell& record)
{
    for (const channel_run& run : kind.channels)
        if (record.channel >= run.first_channel &&
            record.channel < run.first_channel + run.count &&
            record.band.value_or(run.band) == run.band) {
            const double hz = std::round(
                run.first_hz + (*record.channel - run.first_channel) * run.spacing_hz);
            if (std::abs(record.frequency_hz.value_or(hz) - hz) > hz / 100)
                continue;
            record.frequency_hz = hz;
            return;
        }
}

/// Its title, with a hyphen, will do too.
std::string standard_name(const std::string& text)
{
    std::string name = field_name(text);
    name.erase(std::remove(name.begin(), name.end(), '_'), name.end());
    for (const standard& kind : all_standards())
        if (kind.name == name)
            return name;
    return find_standard(text).name;
}

void restore(cell& record, char decimal_mark)
{
    record.standard = standard_name(record.standard);
    record.status = lower_case(record.status);
    restore_codes(record, decimal_mark);
    restore_frequency(find_standard(record.standard), record);
    if (record.phich_resource)
        record.phich_resource =
            sheet_fraction(*record.phich_resource).value_or(*record.phich_resource);
    if (record.utc) {
        const auto utc_s = within("utc", [&] { return sheet_time(*record.utc); });
        if (!utc_s)
            value_reader{ "utc", *record.utc, 0 }.refuse(
                "a time such as 2024-05-01T12:00:00Z");
        record.utc = utc_text(*utc_s);
    }
    if (record.latitude.has_value() != record.longitude.has_value())
        throw std::invalid_argument("latitude and longitude go together");
    require_place(record.latitude.value_or(0), record.longitude.value_or(0));
}

} // namespace

std::string field_name(const std::string& heading)
{
    return join(split_list(lower_case(plain_value(heading)), " _-()[]\r\n"), "_");
}

bool is_aside(std::string_view line)
{
    const char first = first_letter(line);
    return first == 0 || first == '#' || line == "\x1A" || starts_with(line, "//") ||
           starts_with(line, "cellsync: ");
}

cell cell_of(const log_row& row, log_fields needed)
{
    cell record;
    record.offset_hz = std::numeric_limits<double>::quiet_NaN();
    for_each_cell_field([&](const std::string& name, auto member) {
        const auto found = row.fields.find(name);
        const bool is_name = name == "file" || name == "scheme";
        const std::string text = found == row.fields.end() ? ""
                                 : is_name                 ? found->second
                                                           : plain_value(found->second);
        const bool is_always_there = known_value(record.*member) != nullptr;
        if (is_name ? !text.empty() : !is_placeholder(text))
            value_reader{ name, text, row.decimal_mark }.read(record.*member);
        else if (is_always_there &&
                 (needed == log_fields::all || name == "standard" || name == "id"))
            throw std::invalid_argument("it has no " + name);
    });
    restore(record, row.decimal_mark);
    return record;
}

} // namespace gr::cellsync
