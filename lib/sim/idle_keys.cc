// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/idle_keys.h"

#include "standards/list.h"
#include "support/text.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace gr::cellsync {

std::optional<double> frequency_of_channel(const standard& kind, const cell& record)
{
    std::optional<double> found;
    for (const channel_run& run : kind.channels)
        if (const int index = record.channel.value_or(-1) - run.first_channel;
            index >= 0 && index < run.count && (!found || record.band == run.band))
            found = run.first_hz + index * run.spacing_hz +
                    record.raster_offset_hz.value_or(0);
    return found;
}

std::vector<std::string> idle_keys_of(const cell& record)
{
    const standard& kind = find_standard(record.standard);
    std::vector<std::string> lines;
    std::set<std::string> named;
    for (const field_rule& field : kind.fields)
        named.insert(field.name());
    for (const standard& other : all_standards())
        for (const field_rule& field : other.fields)
            if (field.is_known(record) && named.insert(field.name()).second)
                lines.push_back(std::string(field.name()) + " is ignored: " + kind.title +
                                " has none");

    if (!record.status.empty() && record.status != status_confirmed &&
        record.status != status_decoded)
        lines.push_back("status " + in_quotes(record.status) + " is ignored");
    if (record.channel && record.frequency_hz &&
        std::abs(frequency_of_channel(kind, record).value_or(0) - *record.frequency_hz) >
            1)
        lines.push_back("channel " + std::to_string(*record.channel) +
                        " is not at frequency_hz, where the cell is sent");
    if (record.band &&
        std::none_of(kind.channels.begin(),
                     kind.channels.end(),
                     [&](const channel_run& run) { return run.band == *record.band; }))
        lines.push_back(kind.title + " has no band " + std::to_string(*record.band));
    if (record.last_seen_s <= record.first_seen_s)
        lines.emplace_back("it is never on: last_seen_s is not after first_seen_s");
    return lines;
}

} // namespace gr::cellsync
