// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>

namespace gr::cellsync {

enum class source_kind {
    unknown,
    live,    ///< it loses samples if it is kept waiting
    recorded ///< it can wait, and is searched in full
};

/// Tells a radio from a recording by when their samples arrive. A radio keeps pace with
/// the clock, and never gets far ahead of it.
class source_watch
{
public:
    /// It judges before `buffer_s` of samples have arrived.
    explicit source_watch(double buffer_s);

    /// `duration_s` of samples have arrived at `now_s` on any steady clock.
    void note(double duration_s, double now_s);

    /// A verdict of `recorded` is final. One of `live` yields to it.
    source_kind verdict() const { return d_verdict; }

private:
    double d_stretch_s;
    double d_greatest_lead_s;
    source_kind d_verdict = source_kind::unknown;
    std::optional<double> d_last_s;
    double d_lead_s = 0; ///< how far ahead of the clock it is
    double d_stretch_arrived_s = 0;
    double d_stretch_took_s = 0;
    int d_steady_stretches = 0; ///< in a row
};

} // namespace gr::cellsync
