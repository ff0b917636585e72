// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string>

/// Values as spreadsheets write them again. Each is empty when the text is no such value.
namespace gr::cellsync {

/// Without odd blanks and dashes, or the marks that keep a value from being converted.
std::string plain_value(std::string text);

/// With either decimal mark, and any grouping. `decimal_mark` settles "1,234".
std::optional<double> sheet_number(std::string text, char decimal_mark);

std::optional<bool> sheet_truth(const std::string& text);

/// In UTC. Throws std::invalid_argument when day and month cannot be told apart.
std::optional<double> sheet_time(const std::string& text);

/// "1/6" for the date that a spreadsheet has made of it, such as "06-Jan".
std::optional<std::string> sheet_fraction(const std::string& text);

} // namespace gr::cellsync
