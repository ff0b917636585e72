// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/containers/containers.h"

#include "support/lines.h"
#include "support/text.h"

#include <algorithm>
#include <cstring>

namespace gr::cellsync {

maybe_layout read_container(container& in)
{
    for (const auto read : { read_wav,
                             read_cell_scanner,
                             read_meta_sink,
                             read_numpy,
                             read_matlab,
                             read_sdriq,
                             read_text_samples })
        if (auto layout = read(in))
            return layout;
    return std::nullopt;
}

void take_named_fact(const std::string& name, double value, recording_facts& facts)
{
    const std::string key = " " + join(split_list(lower_case(name), "_- \"#"), "") + " ";
    const auto is_among = [&](std::string_view names) {
        return value > 0 && names.find(key) != std::string_view::npos;
    };
    if (is_among(" fs sr rate samprate samplerate samplingrate samplingfrequency "
                 "basebandsamplerate "))
        facts.sample_rate = value;
    else if (is_among(" xdelta "))
        facts.sample_rate = 1 / value;
    else if (is_among(" fc centerfreq centerfrequency centrefrequency carrierfrequency "
                      "inputcenter "))
        facts.center_hz = value;
}

recording_facts facts_in_settings(const std::string& text)
{
    recording_facts facts;
    place where{};
    for (std::string_view rest = without_byte_order_mark(text); !rest.empty();) {
        const auto words = split_list(std::string(take_line(rest)), "=:,;\t");
        const auto value = words.size() >= 2 ? parse_quantity(words[1]) : std::nullopt;
        if (!value)
            continue;
        take_named_fact(words[0], *value, facts);
        if (words[0] == "latitude" && std::abs(*value) <= 90)
            where.latitude = *value;
        if (words[0] == "longitude" && std::abs(*value) <= 180)
            where.longitude = *value;
    }
    if (where.latitude != 0 && where.longitude != 0)
        facts.where = where;
    return facts;
}

std::size_t chosen_part(const std::vector<std::string>& parts, const std::string& asked)
{
    for (const auto& names : { parts, numbered_parts(parts.size()) })
        if (const auto found = std::find(names.begin(), names.end(), asked);
            found != names.end())
            return found - names.begin();
    if (!asked.empty())
        throw std::invalid_argument("it has no channel " + in_quotes(asked) + ", only " +
                                    join(parts));
    return 0;
}

std::vector<std::string> numbered_parts(std::size_t count)
{
    std::vector<std::string> names;
    while (names.size() < count)
        names.push_back(std::to_string(names.size()));
    return names;
}

std::string interleaved(const char* i,
                        const char* q,
                        std::size_t value_bytes,
                        std::size_t step,
                        std::size_t count)
{
    std::string bytes(2 * value_bytes * count, 0);
    for (std::size_t index = 0; index < count; ++index) {
        std::memcpy(
            &bytes[2 * index * value_bytes], i + index * step * value_bytes, value_bytes);
        std::memcpy(&bytes[(2 * index + 1) * value_bytes],
                    q + index * step * value_bytes,
                    value_bytes);
    }
    return bytes;
}

} // namespace gr::cellsync
