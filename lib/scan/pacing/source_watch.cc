// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/pacing/source_watch.h"

#include <algorithm>

namespace gr::cellsync {

namespace {

constexpr double usual_stretch_s = 0.4;
constexpr int stretches_to_be_live = 2;

// The clock's time over the samples'. Drivers hand over about 50 ms at once.
constexpr double quickest_steady = 0.85;
constexpr double slowest_steady = 2;

// A driver that has been waiting for its reader may hold 0.8 s.
constexpr double usual_lead_s = 1.2;

// A live source that has stalled may make up this much at once.
constexpr double longest_stall_s = 1;

} // namespace

source_watch::source_watch(double buffer_s)
    : d_stretch_s(std::min(usual_stretch_s, buffer_s / 4)),
      d_greatest_lead_s(std::min(usual_lead_s, buffer_s))
{
}

void source_watch::note(double duration_s, double now_s)
{
    const double took_s = now_s - d_last_s.value_or(now_s);
    d_last_s = now_s;
    d_lead_s = std::max(d_lead_s - took_s,
                        d_verdict == source_kind::live ? -longest_stall_s : 0) +
               duration_s;
    if (d_lead_s > d_greatest_lead_s)
        d_verdict = source_kind::recorded;
    if (d_verdict != source_kind::unknown)
        return;

    d_stretch_arrived_s += duration_s;
    d_stretch_took_s += took_s;
    if (d_stretch_arrived_s < d_stretch_s)
        return;
    const double slowness = d_stretch_took_s / d_stretch_arrived_s;
    const bool is_steady = slowness >= quickest_steady && slowness <= slowest_steady;
    d_steady_stretches = is_steady ? d_steady_stretches + 1 : 0;
    d_stretch_arrived_s = d_stretch_took_s = 0;
    if (d_steady_stretches >= stretches_to_be_live)
        d_verdict = source_kind::live;
}

} // namespace gr::cellsync
