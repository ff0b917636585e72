// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/adjustable.h>

#include "support/errors.h"
#include "support/text.h"

#include <cmath>
#include <limits>
#include <utility>

namespace gr::cellsync {

namespace {

template <class T>
const T& held(const std::string& name, const argument& given, const char* wanted)
{
    if (const T* value = std::get_if<T>(&given.value))
        return *value;
    throw std::invalid_argument(name + " must be " + wanted);
}

/// Sliders and messages give whole numbers as real ones.
template <class Integer>
Integer whole(const std::string& name, double value)
{
    const double most =
        std::min(static_cast<double>(std::numeric_limits<Integer>::max()), 0x1p53);
    if (require_range(name, value, -most, most) != std::round(value))
        throw std::invalid_argument(name + " must be whole, not " + number_text(value));
    return static_cast<Integer>(value);
}

} // namespace

const argument& arguments::named(const std::string& name) const
{
    if (const auto found = find(name); found != end())
        return found->second;
    std::vector<std::string> names;
    for (const auto& each : *this)
        names.push_back(each.first);
    throw std::invalid_argument("the block has no parameter " + in_quotes(name) +
                                ", only " + join(names));
}

void arguments::read(const std::string& name, bool& value) const
{
    value = held<bool>(name, named(name), "true or false");
}

void arguments::read(const std::string& name, int& value) const
{
    value = whole<int>(name, real(name));
}

void arguments::read(const std::string& name, std::int64_t& value) const
{
    const auto* const exact = std::get_if<std::int64_t>(&named(name).value);
    value = exact != nullptr ? *exact : whole<std::int64_t>(name, real(name));
}

void arguments::read(const std::string& name, std::uint64_t& value) const
{
    value = static_cast<std::uint64_t>(get<std::int64_t>(name));
}

void arguments::read(const std::string& name, double& value) const
{
    const auto* const exact = std::get_if<std::int64_t>(&named(name).value);
    value = exact != nullptr ? static_cast<double>(*exact)
                             : held<double>(name, named(name), "a number");
}

void arguments::read(const std::string& name, std::string& value) const
{
    value = held<std::string>(name, named(name), "a text");
}

void arguments::read(const std::string& name, std::vector<int>& value) const
{
    value.clear();
    for (const double each : get<std::vector<double>>(name))
        value.push_back(whole<int>(name, each));
}

void arguments::read(const std::string& name, std::vector<double>& value) const
{
    value = held<std::vector<double>>(name, named(name), "a list of numbers");
}

void adjustable::set(const std::string& name, const argument& value)
{
    set(arguments{ { name, value } });
}

void adjustable::set(const arguments& changes)
{
    const std::lock_guard one_at_a_time(d_setting_mutex);
    arguments given = parameters();
    bool differs = false;
    for (const auto& [name, changed] : changes) {
        differs = given.named(name).value != changed.value || differs;
        given[name] = changed;
    }
    if (!differs)
        return;
    check(given);

    const std::lock_guard lock(d_given_mutex);
    for (const auto& [name, changed] : changes)
        d_given[name] = changed;
    d_changed = true;
}

arguments adjustable::parameters() const
{
    const std::lock_guard lock(d_given_mutex);
    return d_given;
}

std::optional<arguments> adjustable::take_changes()
{
    const std::lock_guard lock(d_given_mutex);
    return std::exchange(d_changed, false) ? std::optional(d_given) : std::nullopt;
}

void adjustable::note(const std::string& name, const argument& value)
{
    const std::lock_guard lock(d_given_mutex);
    if (!d_changed) // what the user has just set is newer
        d_given[name] = value;
}

} // namespace gr::cellsync
