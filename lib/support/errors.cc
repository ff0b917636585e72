// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/errors.h"

#include "support/text.h"

#include <cmath>

namespace gr::cellsync {

double require_range(const std::string& name, double value, double low, double high)
{
    if (!(value >= low && value <= high))
        throw std::invalid_argument(name + " must be from " + number_text(low) + " to " +
                                    number_text(high) + ", not " + number_text(value));
    return value;
}

int require_range(const std::string& name, int value, int low, int high)
{
    require_range(name, static_cast<double>(value), double(low), double(high));
    return value;
}

std::int64_t require_bits(const std::string& name, std::int64_t value, int width)
{
    require_range(name, static_cast<double>(value), 0.0, std::ldexp(1, width) - 1);
    return value;
}

double require_probability(const std::string& name, double value)
{
    return require_range(name, value, 1e-30, 0.5);
}

} // namespace gr::cellsync
