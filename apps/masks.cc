// SPDX-License-Identifier: GPL-3.0-or-later
#include "masks.h"

#include "support/limits.h"
#include "support/text.h"

#include <cmath>

namespace gr::cellsync::app {

std::vector<excluded_cell> read_masks(const std::string& text)
{
    std::vector<excluded_cell> cells;
    for (const std::string& item : split_list(text)) {
        const std::vector<std::string> parts = split_list(item, "@");
        std::vector<double> numbers;
        for (const std::string& part : parts)
            if (const auto number = parse_quantity(part))
                numbers.push_back(*number);
        if (numbers.size() != parts.size() || numbers.size() < 2 || numbers.size() > 3 ||
            numbers[0] != std::floor(numbers[0]))
            throw std::invalid_argument("--mask takes a cell's id, frame_start and "
                                        "clock_ppm, as in 366@1234.5@47, not " +
                                        in_quotes(item));
        numbers.resize(3);
        cells.push_back(
            { static_cast<int>(require_range("an id of --mask", numbers[0], 0.0, 1e6)),
              numbers[1],
              numbers[2],
              true });
    }
    return cells;
}

} // namespace gr::cellsync::app
