// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/sigmf_meta.h"

#include "support/json.h"
#include "support/limits.h"
#include "support/text.h"

namespace gr::cellsync {

namespace {

constexpr double largest_count = 9e15; // a double holds every whole number up to here

template <class T>
std::optional<T> field(const json& object, const char* key)
{
    std::optional<T> value;
    if (object.contains(key))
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
    return within("core:datatype",
                  [&] { return &find_sample_format(trimmed(*datatype)); });
}

/// Reads the captures in order. One without a frequency keeps that of the one before.
class capture_reader
{
public:
    explicit capture_reader(sigmf_meta& meta) : d_meta(meta) {}

    void add(const json& object)
    {
        if (!object.is_object())
            throw std::invalid_argument("it must be a JSON object, in braces");
        std::vector<capture>& captures = d_meta.layout.captures;
        const capture before = captures.back();
        const std::uint64_t start = count_field(object, "core:sample_start").value_or(0);
        if (d_is_first && start < d_meta.first_index) // many writers ignore core:offset
            d_meta.first_index = 0;
        if (start < d_meta.first_index + before.first_sample)
            throw std::invalid_argument("core:sample_start must not decrease");

        capture next = before;
        next.first_sample = start - d_meta.first_index;
        next.bytes_before += count_field(object, "core:header_bytes").value_or(0);
        require_range("the sum of core:header_bytes",
                      static_cast<double>(next.bytes_before),
                      0.0,
                      largest_count);
        if (const auto center_hz = field<double>(object, "core:frequency")) {
            auto& first_hz = d_meta.layout.facts.center_hz;
            first_hz = first_hz.value_or(*center_hz);
            next.retuned_hz = *center_hz - *first_hz;
            require_range("core:frequency", *center_hz, 0.0, highest_center_hz);
        }
        const bool has_gap = lost_samples(object, start);
        next.follows_break =
            !d_is_first && (has_gap || next.retuned_hz != before.retuned_hz);
        if (next.first_sample == before.first_sample) { // the one before is empty
            next.follows_break |= before.follows_break;
            captures.pop_back();
        }
        captures.push_back(next);
        d_is_first = false;
    }

private:
    bool lost_samples(const json& object, std::uint64_t start)
    {
        const auto index = field<double>(object, "core:global_index");
        const double lead = index ? *index - static_cast<double>(start) : d_lead;
        return std::exchange(d_lead, lead) != lead;
    }

    sigmf_meta& d_meta;
    bool d_is_first = true;
    double d_lead = 0; ///< of the radio's count of samples over the file's
};

} // namespace

sigmf_meta parse_sigmf_meta(const std::string& text)
{
    // A description in some code page is no reason to refuse the samples.
    const json document = parse_json(with_valid_utf8(text), "annotations");
    if (!document.contains("global") || !document["global"].is_object())
        throw std::invalid_argument("it has no \"global\" object, so it is not SigMF");
    const json& global = document["global"];
    if (field<int>(global, "core:num_channels").value_or(1) != 1)
        throw std::invalid_argument("core:num_channels must be 1");

    sigmf_meta meta;
    meta.layout.facts.format = format_of(global);
    meta.layout.facts.sample_rate = field<double>(global, "core:sample_rate");
    meta.dataset = field<std::string>(global, "core:dataset");
    meta.trailing_bytes = count_field(global, "core:trailing_bytes").value_or(0);
    if (!document.contains("captures") || document["captures"].is_null())
        return meta;
    if (!document["captures"].is_array())
        throw std::invalid_argument("captures must be a list, in square brackets");

    meta.first_index = count_field(global, "core:offset").value_or(0);
    capture_reader captures(meta);
    int number = 0;
    for (const json& each : document["captures"])
        within("capture " + std::to_string(++number), [&] { captures.add(each); });
    return meta;
}

} // namespace gr::cellsync
