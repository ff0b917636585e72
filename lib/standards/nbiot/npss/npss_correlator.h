// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/nbiot/npss/acquisition.h"
#include "standards/nbiot/npss/npss_track.h"

#include <gr_cellsync/nbiot_defaults.h>

namespace gr::cellsync::nbiot {

/// The first stage: finds the frame timing, offset and drift of every NPSS, and follows
/// them.
class npss_correlator : public first_stage<frame_timing>
{
public:
    /// The front end's filter is flat over a carrier that lies this far off.
    static constexpr double widest_offset_hz = 700e3;

    struct config {
        double max_offset_hz = defaults::max_offset_hz;
        double max_clock_ppm = defaults::max_clock_ppm;
        double false_alarm_probability =
            defaults::nbiot_npss_correlator::false_alarm_probability;
    };

    explicit npss_correlator(const config& settings);

    const char* name() const override { return "npss"; }
    void process(const dwell& input, std::vector<frame_timing>& out) override;
    span<const float> metric() const override { return d_repeats.metric(); }

private:
    struct carrier {
        npss_track track;
        double power = 0; ///< over the latest dwells
        bool is_heard = false;
        int dwells_unmatched = 0;
    };

    void acquire(const dwell& input);
    void drop_sidelobes(const dwell& input);

    config d_config;
    repeat_search d_repeats;
    acquisition d_acquisition;
    subframe_reader d_reader;
    std::vector<carrier> d_carriers;
};

} // namespace gr::cellsync::nbiot
