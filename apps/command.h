// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <vector>

namespace gr::cellsync::app {

enum exit_status { success = 0, nothing_found = 1, bad_input = 2, device_failure = 3 };

using arguments = std::vector<std::string>;

exit_status search_command(const arguments& words);
exit_status scan_command(const arguments& words);
exit_status merge_command(const arguments& words);
exit_status generate_command(const arguments& words);
exit_status schemes_command(const arguments& words);

/// Writes results to stdout. Throws io_failure when it cannot.
void print(const std::string& text);

/// Writes a line to stderr, after the program's name.
void tell(const std::string& line);

} // namespace gr::cellsync::app
