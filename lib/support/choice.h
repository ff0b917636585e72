// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/text.h"

#include <stdexcept>
#include <type_traits>

namespace gr::cellsync {

/// The index of `value` among `choices`, whatever the case of its letters. Throws
/// std::invalid_argument listing them when it is none.
template <class Value, class Choices>
int require_choice(const std::string& name, const Value& value, const Choices& choices)
{
    const auto text = [](const auto& item) -> std::string {
        if constexpr (std::is_arithmetic_v<Value>)
            return number_text(item);
        else
            return item;
    };
    std::vector<std::string> listed;
    for (const auto& choice : choices) {
        if (lower_case(text(choice)) == lower_case(text(value)))
            return static_cast<int>(listed.size());
        listed.push_back(text(choice));
    }
    throw std::invalid_argument(name + " must be one of " + join(listed) + ", not " +
                                in_quotes(text(value)));
}

} // namespace gr::cellsync
