// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/containers/containers.h"
#include "support/lines.h"
#include "support/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

// CSV and its like: I and Q in columns or rows, or complex numbers such as 0.5-0.25i.
namespace gr::cellsync {

namespace {

using std::string_view;

constexpr std::size_t largest_text_bytes = largest_converted_bytes / 2;
constexpr int most_title_lines = 200;
constexpr std::size_t most_columns = 16; // a longer line is a row of samples

void skip_any(string_view& text, string_view letters)
{
    text.remove_prefix(std::min(text.find_first_not_of(letters), text.size()));
}

/// The values of a line. Those that are real have no imaginary part.
struct line_reader {
    std::vector<sample> values;
    bool has_complex = false;

    /// Whether it holds nothing but numbers.
    bool read(string_view line)
    {
        values.clear();
        // Between semicolons or tabs, a comma is a decimal mark.
        if (line.find_first_of(";\t") < line.find_last_not_of(";\t ") &&
            line.find('.') == string_view::npos) {
            d_copy = line;
            std::replace(d_copy.begin(), d_copy.end(), ',', '.');
            line = d_copy;
        }
        constexpr string_view separators = ",;\t \"()[]";
        for (skip_any(line, separators); !line.empty(); skip_any(line, separators)) {
            sample value;
            if (!take_term(line, value))
                return false;
            string_view ahead = line;
            skip_any(ahead, " ");
            sample second;
            if ((starts_with(ahead, "+") || starts_with(ahead, "-")) &&
                take_term(ahead, second) && d_was_imaginary) {
                value += second;
                line = ahead;
            }
            if (!line.empty() && separators.find(line[0]) == string_view::npos)
                return false;
            values.push_back(value);
        }
        return true;
    }

private:
    bool take_term(string_view& text, sample& out)
    {
        double sign = 1;
        for (; !text.empty() && (text[0] == '+' || text[0] == '-' || text[0] == ' ');
             text.remove_prefix(1))
            sign *= text[0] == '-' ? -1 : 1;
        double number = 0;
        const auto [end, error] =
            std::from_chars(text.data(), text.data() + text.size(), number);
        if (error != std::errc())
            return false;
        text.remove_prefix(end - text.data());
        d_was_imaginary = starts_with(text, "i") || starts_with(text, "j");
        text.remove_prefix(d_was_imaginary ? 1 : 0);
        has_complex = has_complex || d_was_imaginary;
        const auto part = static_cast<float>(sign * std::clamp(number, -1e30, 1e30));
        out = d_was_imaginary ? sample(0, part) : sample(part, 0);
        return true;
    }

    std::string d_copy;
    bool d_was_imaginary = false;
};

/// Of I and of Q: by the heading, or else after an index or a time.
std::pair<std::size_t, std::size_t>
columns_of(string_view heading, std::size_t count, recording_layout& layout)
{
    std::vector<std::string> names = split_list(lower_case(std::string(heading)), ",;\t");
    names.insert(names.begin(), count - std::min(count, names.size()), ""); // of an index
    const auto find = [&](string_view wanted) -> std::size_t {
        return std::find_if(names.begin(),
                            names.end(),
                            [&](const std::string& name) {
                                const auto words = split_list(name, "\"#_ ([");
                                return !words.empty() &&
                                       wanted.find(" " + words[0] + " ") !=
                                           string_view::npos;
                            }) -
               names.begin();
    };
    const std::pair named(find(" i re real inphase in-phase "),
                          find(" q im imag imaginary quadrature "));
    if (named.first < count && named.second < count)
        return named;
    if (count > 3)
        layout.notes.push_back("taking the first two of its " + std::to_string(count) +
                               " columns for I and Q");
    return count == 3 ? std::pair(1, 2) : std::pair(0, 1);
}

/// I and Q in turn, from the lines of numbers in `rest`.
std::vector<float> read_lines(string_view rest,
                              string_view heading,
                              string_view whole,
                              recording_layout& layout)
{
    line_reader reader;
    for (string_view ahead = rest.substr(0, 65536); !ahead.empty();)
        reader.read(take_line(ahead)); // the first values may happen to be real
    const bool is_complex = reader.has_complex;
    std::vector<float> parts;
    std::size_t width = 0;
    std::size_t lines = 0;
    std::pair<std::size_t, std::size_t> columns;
    while (!rest.empty()) {
        const string_view line = take_line(rest);
        const bool is_numbers = reader.read(line);
        const std::vector<sample>& values = reader.values;
        if (first_letter(line) == '#' || (is_numbers && values.empty()))
            continue;
        if (lines++ == 0 && (width = values.size()) > 1 && width <= most_columns &&
            !is_complex)
            columns = columns_of(heading, width, layout);
        if (!is_numbers || reader.has_complex != is_complex ||
            (width <= most_columns && values.size() != width)) {
            if (first_letter(rest) == 0 && lines > 1) // cut short
                break;
            throw std::invalid_argument(line_of(line, whole) + ": " +
                                        in_quotes(std::string(line.substr(0, 40))) +
                                        " is not numbers like those before it");
        }
        if (width > most_columns || width == 1)
            for (const sample value : values) {
                parts.push_back(value.real());
                if (is_complex)
                    parts.push_back(value.imag());
            }
        else if (is_complex)
            parts.insert(parts.end(), { values.back().real(), values.back().imag() });
        else
            parts.insert(parts.end(),
                         { values[columns.first].real(), values[columns.second].real() });
    }
    if (!is_complex && lines == 2 && width > most_columns && parts.size() == 2 * width) {
        const std::vector<float> rows = parts; // all I, then all Q
        for (std::size_t i = 0; i < parts.size(); ++i)
            parts[i] = rows[i / 2 + i % 2 * width];
    } else if (!is_complex && (width == 1 || width > most_columns)) {
        layout.notes.emplace_back("taking its values for I and Q in turn");
    }
    return parts;
}

/// Text does not say what full scale is; a format of whole numbers does.
void scale_as(const sample_format& format, std::vector<float>& parts)
{
    std::array<std::uint8_t, 16> bytes{};
    const bool is_big_endian = string_view(format.name).find("_be") != string_view::npos;
    bytes[is_big_endian ? format.bytes / 2 - 1 : 0] = 64;
    std::array<sample, 1> decoded; // 64 and 0
    format.decode(bytes.data(), decoded);
    for (float& part : parts)
        part = decoded[0].imag() + part * (decoded[0].real() - decoded[0].imag()) / 64;
}

bool is_text(container& in)
{
    const std::string start = as_utf8(in.bytes.peek(0, 2048));
    const bool is_named =
        in.extension == ".csv" || in.extension == ".tsv" || in.extension == ".txt";
    const auto is_binary = [&](unsigned char byte) {
        return byte < '\t' || (byte > '\r' && byte < ' ') || (byte > '~' && !is_named);
    };
    const string_view body = without_byte_order_mark(start);
    return (is_named ||
            (in.given.format == nullptr && start.find('\n') != std::string::npos)) &&
           std::none_of(body.begin(), body.end(), is_binary) &&
           start.find_first_of("0123456789") != std::string::npos;
}

} // namespace

maybe_layout read_text_samples(container& in)
{
    if (!is_text(in))
        return std::nullopt;
    const std::string text = as_utf8(in.bytes.read_all(largest_text_bytes));
    string_view rest = without_byte_order_mark(text);
    string_view heading;
    line_reader reader;
    for (int count = 0;; ++count) {
        string_view ahead = rest;
        const string_view line = take_line(ahead);
        if (reader.read(line) && !reader.values.empty())
            break;
        if (count == most_title_lines || ahead.empty())
            throw std::invalid_argument(
                "it is text, but has no line of I and Q among its first " +
                std::to_string(most_title_lines));
        heading = first_letter(line) != 0 ? line.substr(0, 4096) : heading;
        rest = ahead;
    }
    recording_layout layout;
    layout.facts = facts_in_settings(
        text.substr(0, std::min<std::size_t>(text.size() - rest.size(), 65536)));
    layout.facts.format = match_sample_format("cf32");
    layout.is_converted = true;
    std::vector<float> parts = read_lines(rest, heading, text, layout);
    if (in.given.format != nullptr && in.given.format->is_integer)
        scale_as(*in.given.format, parts);
    else if (std::any_of(parts.begin(), parts.end(), [](float part) {
                 return std::abs(part) > 16;
             }))
        layout.notes.emplace_back(
            "levels are relative to a value of 1; for the full scale of whole numbers, "
            "give --format ci16 or the like");
    in.bytes = byte_source::of_bytes(
        { reinterpret_cast<const char*>(parts.data()), parts.size() * sizeof(float) });
    return layout;
}

} // namespace gr::cellsync
