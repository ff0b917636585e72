// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/resettle.h"

#include "standards/list.h"

namespace gr::cellsync {

namespace {

void prefer_asked_band(const standard& kind, const scan_plan& plan, heard_cell& heard)
{
    cell& record = heard.record;
    if (!record.channel || (kind.states_band != nullptr && kind.states_band(record)))
        return;
    const auto [first, end] = plan.bands.equal_range(record.standard);
    for (auto asked = first; asked != end; ++asked) {
        cell trial = record;
        trial.band = asked->second;
        trial.channel.reset();
        settle_channel(
            kind, heard.seen_hz, { { record.clock_ppm.value_or(0), 0 } }, trial);
        if (trial.channel && trial.frequency_hz == record.frequency_hz) {
            record = trial;
            return;
        }
    }
}

/// The list of cells gives no frequency for one in a band that may be an alias.
bool is_withheld(const standard& kind, const heard_cell& heard)
{
    cell trial = heard.record;
    settle_channel(kind, heard.seen_hz, { { trial.clock_ppm.value_or(0), 0 } }, trial);
    return !heard.record.frequency_hz && trial.band;
}

} // namespace

void resettle(heard_cell& heard,
              const scan_plan& plan,
              const std::optional<crystal_error>& lock,
              bool checks_aliases)
{
    cell& record = heard.record;
    const standard& kind = find_standard(record.standard);
    if (record.aliased || (!checks_aliases && is_withheld(kind, heard)))
        return;
    if (!record.channel && lock)
        settle_channel(kind, heard.seen_hz, { { lock->ppm, lock->spread } }, record);
    prefer_asked_band(kind, plan, heard);
    if (!record.frequency_hz) // nothing else would say where the cell is
        record.frequency_hz = std::round(heard.true_hz() / 1e3) * 1e3;
}

} // namespace gr::cellsync
