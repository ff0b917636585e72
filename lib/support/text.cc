// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/text.h"

#include <boost/locale/encoding_utf.hpp>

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

constexpr char32_t no_character = 0xFFFFFFFF;

/// Calls visit(code point, its bytes); a byte that is no UTF-8 comes as `no_character`.
template <class Visitor>
void for_each_character(std::string_view text, const Visitor& visit)
{
    namespace utf = boost::locale::utf;
    while (!text.empty()) {
        const char* end = text.data();
        const utf::code_point code =
            utf::utf_traits<char>::decode(end, end + text.size());
        const bool is_valid = code != utf::illegal && code != utf::incomplete;
        const std::size_t size = is_valid ? end - text.data() : 1;
        visit(is_valid ? code : no_character, text.substr(0, size));
        text.remove_prefix(size);
    }
}

/// It moves a terminal's cursor, or turns the direction of writing.
bool is_control(char32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) ||
           (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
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
    const char* const first = all.c_str() + (all[0] == '+' && all[1] != '-' ? 1 : 0);
    double value = 0;
    const auto [rest, error] = std::from_chars(first, all.c_str() + all.size(), value);
    if (error != std::errc() || !std::isfinite(value))
        return std::nullopt;
    const std::string suffix = lower_case(trimmed(all.substr(rest - all.c_str())));
    for (const prefix& each : prefixes)
        for (const char* unit : { "", "hz", "s/s", "sps" })
            if (suffix == lower_case(each.symbol) + unit &&
                std::isfinite(value * each.factor))
                return value * each.factor;
    return std::nullopt;
}

std::string as_utf8(std::string bytes)
{
    if (bytes.size() < 2)
        return bytes;
    const bool little =
        bytes.compare(0, 2, "\xFF\xFE") == 0 || (bytes[0] != 0 && bytes[1] == 0);
    const bool big =
        bytes.compare(0, 2, "\xFE\xFF") == 0 || (bytes[0] == 0 && bytes[1] != 0);
    if (!little && !big)
        return bytes;
    std::u16string units;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2)
        units += static_cast<char16_t>(
            static_cast<unsigned char>(bytes[i + (big ? 1 : 0)]) |
            static_cast<unsigned char>(bytes[i + (big ? 0 : 1)]) << 8);
    return boost::locale::conv::utf_to_utf<char>(units);
}

std::string with_valid_utf8(const std::string& text)
{
    std::string valid;
    valid.reserve(text.size());
    for_each_character(text, [&](char32_t code, std::string_view bytes) {
        valid += code == no_character ? "\xEF\xBF\xBD" : bytes;
    });
    return valid;
}

std::string printable(const std::string& text)
{
    std::string safe;
    for_each_character(text, [&](char32_t code, std::string_view bytes) {
        if (code != no_character && !is_control(code)) {
            safe += bytes;
            return;
        }
        constexpr const char* digits = "0123456789abcdef";
        for (const unsigned char byte : bytes)
            safe += { '\\', 'x', digits[byte / 16], digits[byte % 16] };
    });
    return safe;
}

std::string in_quotes(const std::string& text)
{
    constexpr std::size_t most_bytes = 500;
    return "'" + printable(text.substr(0, most_bytes)) +
           (text.size() > most_bytes ? "...'" : "'");
}

std::string trimmed(const std::string& text)
{
    constexpr const char* blanks = " \t\r\n";
    const auto first = text.find_first_not_of(blanks);
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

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

std::vector<std::string> split_list(const std::string& text, const char* separators)
{
    std::vector<std::string> items;
    for (std::size_t first = 0; first < text.size();) {
        const std::size_t end =
            std::min(text.find_first_of(separators, first), text.size());
        if (std::string item = trimmed(text.substr(first, end - first)); !item.empty())
            items.push_back(std::move(item));
        first = end + 1;
    }
    return items;
}

} // namespace gr::cellsync
