// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace gr::cellsync {

// Bad input is a std::invalid_argument: exit status 2, and ValueError in Python.

/// A device or a disk failed: exit status 3.
struct io_failure : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Returns `value`, or throws std::invalid_argument naming it and its range.
double require_range(const std::string& name, double value, double low, double high);
int require_range(const std::string& name, int value, int low, int high);

/// Likewise, for a number that is sent in `width` bits, up to 53.
std::int64_t require_bits(const std::string& name, std::int64_t value, int width);

/// Likewise, for a probability that a threshold can be computed from.
double require_probability(const std::string& name, double value);

/// Runs `action`, and puts `place` before the message of any std::invalid_argument from
/// it.
template <class Action>
auto within(const std::string& place, const Action& action)
{
    try {
        return action();
    } catch (const std::invalid_argument& error) {
        throw std::invalid_argument(place + ": " + error.what());
    }
}

} // namespace gr::cellsync
