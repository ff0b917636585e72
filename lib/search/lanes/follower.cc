// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/follower.h"

namespace gr::cellsync {

namespace {

// A carrier that is missed is tried in the next dwells too: some send only every 160 ms.
constexpr double retry_s = 0.16;

constexpr double patience_s = 2; // with one that stays away
constexpr double reading_s = 1;  // of every dwell, beyond what the standard asks for

tuning shifted(tuning stream, double shift_hz)
{
    stream.shift_hz = shift_hz;
    return stream;
}

} // namespace

follower::follower(const standard_plan& plan,
                   const tuned_input& input,
                   const tuning& beside,
                   carrier known)
    : d_plan(&plan),
      d_known(std::move(known)),
      // The input keeps no spectra for a single lane at its own rate.
      d_lane(*plan.mode,
             plan.following,
             input,
             plan.shifts_hz.size() == 1 && beside.changes_nothing()
                 ? beside
                 : shifted(beside, d_known.offset_hz),
             shifted(beside, d_known.offset_hz))
{
}

bool follower::holds(double offset_hz, lane::view way) const
{
    return way == d_known.way && std::abs(offset_hz - d_known.offset_hz) < reach_hz;
}

void follower::note(const cell& record, double now_s)
{
    d_known.seen_s = d_known.tried_s = now_s;
    const auto [entry, is_new] = d_known.is_read.try_emplace(record.id, false);
    entry->second = entry->second || (record.mcc && record.cell_identity);
    if (is_new)
        d_known.eager_until_s = now_s + reading_s + d_plan->searched->identity_wait_s +
                                d_plan->mode->dwell_s();
}

bool follower::is_retrying() const
{
    return d_known.seen_s < d_known.tried_s &&
           d_known.tried_s - d_known.waking_s + d_plan->step_s() < retry_s - 1e-6;
}

bool follower::is_reading(double now_s) const
{
    return now_s < d_known.eager_until_s &&
           std::any_of(d_known.is_read.begin(),
                       d_known.is_read.end(),
                       [](const auto& each) { return !each.second; });
}

bool follower::is_due(double now_s, const ration& allowed) const
{
    // Its stages keep what they have read, so a lane's sighting does not serve instead.
    if (now_s > d_known.found_s && is_reading(now_s) && !allowed.is_overloaded())
        return true;
    if (is_retrying() && !allowed.is_overloaded())
        return true;
    return now_s > d_known.tried_s &&
           now_s - d_known.tried_s + d_plan->step_s() > allowed.follow_s();
}

void follower::follow(interval seen, double now_s, scratch& memory)
{
    if (!is_retrying())
        d_known.waking_s = now_s;
    d_known.tried_s = now_s;
    d_lane.search(d_known.way, seen, {}, memory);
}

bool follower::is_lost() const
{
    return d_known.tried_s - d_known.seen_s > patience_s && !is_retrying();
}

} // namespace gr::cellsync
