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

/// Makes the user's text safe for one line of a terminal, by escaping control characters.
std::string printable(const std::string& text);

/// printable(), in quotes.
std::string in_quotes(const std::string& text);

std::string lower_case(std::string text);
std::string join(const std::vector<std::string>& items,
                 const std::string& separator = ", ");

/// The items of a comma-separated list, trimmed; none for blank text.
std::vector<std::string> split_list(const std::string& text);

} // namespace gr::cellsync
