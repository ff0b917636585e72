// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"
#include "search/front_end/tuning.h"

#include <gr_cellsync/cell.h>

#include <pmt/pmt.h>

namespace gr::cellsync {

// Numbers, text, lists and the engine's records as PMTs. Decoding throws std::logic_error
// for a value of the wrong type, and ignores keys that it does not know.

template <class T>
constexpr bool is_vector = false;

template <class T>
inline constexpr bool is_vector<std::vector<T>> = true;

template <class Visitor>
void for_each_field(const cell* /*type*/, const Visitor& visit)
{
    for_each_cell_field(visit);
}

template <class Visitor>
void for_each_field(const plmn* /*type*/, const Visitor& visit)
{
    visit("mcc", &plmn::mcc);
    visit("mnc", &plmn::mnc);
}

template <class Visitor>
void for_each_field(const tuning* /*type*/, const Visitor& visit)
{
    visit("input_rate_hz", &tuning::input_rate_hz);
    visit("rate_hz", &tuning::rate_hz);
    visit("shift_hz", &tuning::shift_hz);
    visit("center_hz", &tuning::center_hz);
    visit("origin", &tuning::origin);
}

template <class Visitor>
void for_each_field(const stream_origin* /*type*/, const Visitor& visit)
{
    visit("first_sample", &stream_origin::first_sample);
    visit("start_s", &stream_origin::start_s);
}

/// A record's fields are added to `dictionary`.
template <class T>
pmt::pmt_t encode(const T& value, pmt::pmt_t dictionary = pmt::make_dict())
{
    if constexpr (std::is_same_v<T, bool>) {
        return pmt::from_bool(value);
    } else if constexpr (std::is_integral_v<T>) {
        return pmt::from_long(value);
    } else if constexpr (std::is_same_v<T, double>) {
        return pmt::from_double(value);
    } else if constexpr (std::is_same_v<T, std::string>) {
        return pmt::intern(value);
    } else if constexpr (std::is_same_v<T, std::vector<sample>>) {
        return pmt::init_c32vector(value.size(), value);
    } else if constexpr (is_vector<T>) {
        pmt::pmt_t items = pmt::make_vector(value.size(), pmt::PMT_NIL);
        for (std::size_t index = 0; index < value.size(); ++index)
            pmt::vector_set(items, index, encode(value[index]));
        return items;
    } else {
        for_each_field(&value, [&](const char* name, auto member) {
            if (const auto* field = known_value(value.*member))
                dictionary = pmt::dict_add(dictionary, pmt::intern(name), encode(*field));
        });
        return dictionary;
    }
}

template <class T>
T& filled(T& field)
{
    return field;
}

template <class T>
T& filled(std::optional<T>& field)
{
    return field.emplace();
}

template <class T>
void decode(const pmt::pmt_t& from, T& value)
{
    if constexpr (std::is_same_v<T, bool>) {
        value = pmt::to_bool(from);
    } else if constexpr (std::is_integral_v<T>) {
        value = static_cast<T>(pmt::to_long(from));
    } else if constexpr (std::is_same_v<T, double>) {
        value = pmt::to_double(from);
    } else if constexpr (std::is_same_v<T, std::string>) {
        value = pmt::symbol_to_string(from);
    } else if constexpr (std::is_same_v<T, std::vector<sample>>) {
        value = pmt::c32vector_elements(from);
    } else if constexpr (is_vector<T>) {
        value.clear();
        for (std::size_t index = 0; index < pmt::length(from); ++index)
            decode(pmt::vector_ref(from, index), value.emplace_back());
    } else {
        if (!pmt::is_dict(from))
            throw pmt::wrong_type("a dictionary is needed", from);
        for_each_field(&value, [&](const char* name, auto member) {
            const pmt::pmt_t field = pmt::dict_ref(from, pmt::intern(name), pmt::PMT_NIL);
            if (!pmt::is_null(field))
                decode(field, filled(value.*member));
        });
    }
}

template <class T>
T decoded(const pmt::pmt_t& from)
{
    T value{};
    decode(from, value);
    return value;
}

} // namespace gr::cellsync
