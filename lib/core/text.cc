// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace gr::cellsync {

namespace {

struct prefix {
    const char* symbol;
    double factor;
};
constexpr std::array<prefix, 4> prefixes{
    { { "G", 1e9 }, { "M", 1e6 }, { "k", 1e3 }, { "", 1 } }
};

std::string formatted(double value, std::chars_format format, int precision)
{
    std::array<char, 400> text{};
    return { text.data(),
             std::to_chars(text.begin(), text.end(), value, format, precision).ptr };
}

std::string trimmed(const std::string& text)
{
    constexpr const char* blanks = " \t\r\n";
    const auto first = text.find_first_not_of(blanks);
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

} // namespace

std::string number_text(double value)
{
    return formatted(value, std::chars_format::general, 12);
}

std::string fixed_text(double value, int decimals)
{
    const std::string text = formatted(value, std::chars_format::fixed, decimals);
    const bool negative_zero =
        text[0] == '-' && text.find_first_not_of("-0.") == std::string::npos;
    return negative_zero ? text.substr(1) : text;
}

std::string quantity_text(double value, const std::string& unit)
{
    const prefix& best = *std::find_if(prefixes.begin(), prefixes.end() - 1, [&](auto p) {
        return std::abs(value) >= p.factor;
    });
    return formatted(value / best.factor, std::chars_format::general, 7) + " " +
           best.symbol + unit;
}

std::optional<double> parse_quantity(const std::string& text)
{
    const std::string all = trimmed(text);
    const char* const first = all.c_str() + (all[0] == '+' ? 1 : 0);
    double value = 0;
    const auto [rest, error] = std::from_chars(first, all.c_str() + all.size(), value);
    if (error != std::errc() || !std::isfinite(value))
        return std::nullopt;
    const std::string suffix = lower_case(trimmed(rest));
    for (const prefix& each : prefixes)
        for (const char* unit : { "", "hz", "s/s", "sps" })
            if (suffix == lower_case(each.symbol) + unit)
                return value * each.factor;
    return std::nullopt;
}

std::string printable(const std::string& text)
{
    std::string safe;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        // U+0080 to U+009F control a terminal too.
        const bool c1_control =
            byte == 0xC2 && (static_cast<unsigned char>(text[i + 1]) & 0xE0) == 0x80;
        if (byte >= 0x20 && byte != 0x7F && !c1_control) {
            safe += text[i];
            continue;
        }
        const unsigned code = c1_control ? static_cast<unsigned char>(text[++i]) : byte;
        constexpr const char* digits = "0123456789abcdef";
        safe += { '\\', 'x', digits[code / 16], digits[code % 16] };
    }
    return safe;
}

std::string in_quotes(const std::string& text) { return "'" + printable(text) + "'"; }

std::string lower_case(std::string text)
{
    for (char& letter : text)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    return text;
}

std::string join(const std::vector<std::string>& items, const std::string& separator)
{
    std::string text;
    for (const std::string& item : items)
        text += (&item == items.data() ? "" : separator) + item;
    return text;
}

std::vector<std::string> split_list(const std::string& text)
{
    std::vector<std::string> items;
    for (std::size_t first = 0; first < text.size();) {
        const std::size_t comma = std::min(text.find(',', first), text.size());
        if (std::string item = trimmed(text.substr(first, comma - first)); !item.empty())
            items.push_back(std::move(item));
        first = comma + 1;
    }
    return items;
}

} // namespace gr::cellsync
