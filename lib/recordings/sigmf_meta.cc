// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/sigmf_meta.h"

#include "recordings/captures.h"
#include "support/json.h"
#include "support/limits.h"
#include "support/text.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr double largest_count = 9e15; // a double holds every whole number up to here

/// Some writers put an empty text for what they do not know.
template <class T>
std::optional<T> field(const json& object, const char* key)
{
    std::optional<T> value;
    if (object.contains(key) && object[key] != "")
        read_json(object[key], key, value);
    return value;
}

std::optional<std::uint64_t> count_field(const json& object, const char* key)
{
    const auto value = field<double>(object, key);
    if (!value)
        return std::nullopt;
    if (require_range(key, *value, 0.0, largest_count) != std::floor(*value))
        throw std::invalid_argument(std::string(key) + " must be a whole number");
    return static_cast<std::uint64_t>(*value);
}

const sample_format* format_of(const json& global)
{
    const auto datatype = field<std::string>(global, "core:datatype");
    if (!datatype)
        return nullptr;
    if (datatype->rfind('r', 0) == 0)
        throw std::invalid_argument("core:datatype " + in_quotes(*datatype) +
                                    " is real, and complex samples are needed");
    const sample_format* const format =
        within("core:datatype", [&] { return &find_sample_format(trimmed(*datatype)); });
    const bool is_part_filled = format == match_sample_format("ci32") &&
                                field<int>(global, "sdrangel:rx_bits") == 24;
    return is_part_filled ? match_sample_format("sc32q23") : format;
}

/// A GeoJSON point: the longitude comes first.
std::optional<place> place_of(const json& object)
{
    const json point = object.value("core:geolocation", json());
    if (point.is_null())
        return std::nullopt;
    const auto at = field<std::vector<double>>(point, "coordinates");
    if (!at || at->size() < 2)
        refuse(point, "core:geolocation", "a GeoJSON point");
    if ((*at)[0] == 0 && (*at)[1] == 0) // a receiver without a fix
        return std::nullopt;
    return within("core:geolocation", [&] { return require_place((*at)[1], (*at)[0]); });
}

std::optional<stated_time> time_of(const json& object)
{
    if (const auto ms = field<double>(object, "sdrangel:tsms"); ms && is_date(*ms / 1e3))
        return stated_time{ *ms / 1e3, 1e-3, true };
    const auto text = field<std::string>(object, "core:datetime");
    const auto time = parse_time(text.value_or(""));
    if (text && !time)
        refuse(*text, "core:datetime", "a time such as 2024-05-01T12:00:00Z");
    return time;
}

class meta_reader
{
public:
    explicit meta_reader(const recording_facts& given) : d_given(given) {}

    sigmf_meta read(const json& global, const json& captures)
    {
        recording_layout& layout = d_meta.layout;
        layout.facts.format =
            passing_over(d_given.format != nullptr, [&] { return format_of(global); });
        layout.facts.sample_rate = passing_over(d_given.sample_rate.has_value(), [&] {
            return field<double>(global, "core:sample_rate");
        });
        layout.facts.where = passing_over(true, [&] { return place_of(global); });
        layout.channels =
            std::max(1,
                     require_range("core:num_channels",
                                   field<int>(global, "core:num_channels").value_or(1),
                                   0,
                                   recording_layout::most_channels));
        d_meta.dataset = field<std::string>(global, "core:dataset");
        d_meta.trailing_bytes = count_field(global, "core:trailing_bytes").value_or(0);
        if (!captures.empty())
            d_meta.first_index = count_field(global, "core:offset").value_or(0);
        for (const json& each : captures)
            d_captures.push_back(
                within("capture " + std::to_string(d_captures.size() + 1),
                       [&] { return read_capture(each); }));
        set_captures(d_captures, d_given.sample_rate, layout);
        return std::move(d_meta);
    }

private:
    /// A value that is not needed, or is given, stops nothing by being wrong.
    template <class Read>
    auto passing_over(bool may_be_wrong, const Read& read_value) -> decltype(read_value())
    {
        try {
            return read_value();
        } catch (const std::invalid_argument& error) {
            if (!may_be_wrong)
                throw;
            if (d_meta.layout.notes.size() < 3) // each capture may have the same fault
                d_meta.layout.notes.push_back(std::string("passing over: ") +
                                              error.what());
            return {};
        }
    }

    stated_capture read_capture(const json& object)
    {
        if (!object.is_object())
            throw std::invalid_argument("it must be a JSON object, in braces");
        stated_capture next;
        const stated_capture before = d_captures.empty() ? next : d_captures.back();
        const std::uint64_t start = count_field(object, "core:sample_start").value_or(0);
        if (d_captures.empty() && start < d_meta.first_index) // many ignore core:offset
            d_meta.first_index = 0;
        if (start < d_meta.first_index + before.first_sample)
            throw std::invalid_argument("core:sample_start must not decrease");
        next.first_sample = start - d_meta.first_index;
        next.bytes_before =
            before.bytes_before + count_field(object, "core:header_bytes").value_or(0);
        require_range("the sum of core:header_bytes",
                      static_cast<double>(next.bytes_before),
                      0.0,
                      largest_count);
        next.center_hz = passing_over(d_given.center_hz.has_value(), [&] {
            return field<double>(object, "core:frequency");
        });
        if (const auto rate = field<double>(object, "sdrangel:sample_rate"); rate > 0)
            next.sample_rate = rate;
        if (const auto index = field<double>(object, "core:global_index"))
            next.radio_index = *index - static_cast<double>(d_meta.first_index);
        next.time = passing_over(true, [&] { return time_of(object); });
        next.where = passing_over(true, [&] { return place_of(object); });
        return next;
    }

    const recording_facts& d_given;
    sigmf_meta d_meta;
    std::vector<stated_capture> d_captures;
};

} // namespace

sigmf_meta parse_sigmf_meta(const std::string& text, const recording_facts& given)
{
    // A description in some code page is no reason to refuse the samples.
    json document = parse_json(with_valid_utf8(text), "annotations");
    if (!document.contains("global") || !document["global"].is_object())
        throw std::invalid_argument("it has no \"global\" object, so it is not SigMF");
    json captures = std::move(document["captures"]);
    if (captures.is_object() && !captures.empty())
        captures = json::array({ std::move(captures) });
    if (!captures.is_array() && !captures.empty())
        throw std::invalid_argument("captures must be a list, in square brackets");
    return meta_reader(given).read(document["global"], captures);
}

} // namespace gr::cellsync
