// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string>
#include <vector>

/// Text for and from people. None of it depends on the locale, which Qt sets.
namespace gr::cellsync {

/// Up to 12 significant digits, without trailing zeros.
std::string number_text(double value);

std::string fixed_text(double value, int decimals);

/// As "1.92 MS/s" or "150 kHz".
std::string quantity_text(double value, const std::string& unit);

/// Reads "806M", "1.92e6" or "150 kHz"; empty unless all of the text is such a number.
std::optional<double> parse_quantity(const std::string& text);

/// Converts UTF-16, which begins with its mark or with an ASCII character.
std::string as_utf8(std::string bytes);

/// Bytes that are no UTF-8 become U+FFFD.
std::string with_valid_utf8(const std::string& text);

/// Makes the user's text safe for one line of a terminal, by escaping control characters
/// and bytes that are no UTF-8.
std::string printable(const std::string& text);

/// printable(), in quotes.
std::string in_quotes(const std::string& text);

std::string trimmed(const std::string& text);
std::string lower_case(std::string text);
std::string join(const std::vector<std::string>& items,
                 const std::string& separator = ", ");

/// The items of a list, trimmed; none for blank text.
std::vector<std::string> split_list(const std::string& text,
                                    const char* separators = ",");

} // namespace gr::cellsync
