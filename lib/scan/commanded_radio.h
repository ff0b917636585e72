// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/gain_control.h"
#include "scan/radio_feed.h"
#include "scan/stream_lag.h"

namespace gr::cellsync {

/// Serves a feed from a block's input, whose radio is tuned by messages. No radio marks
/// the first sample after a retune, so it works out which samples must be stale.
class commanded_radio
{
public:
    struct config {
        bool tags_retunes; ///< gr-uhd does when asked to; gr-soapy refuses to be asked
        double settle_s;
        double queue_s; ///< the most that samples can be late
    };

    /// What a call to work() brings.
    struct arrival {
        span<const sample> samples;
        std::size_t buffer_samples; ///< how many the input can hold
        double now_s;

        // What the first is tagged with
        std::optional<double> center_hz = {};
        std::optional<double> lost_s = {}; ///< after a gap; 0 if its length is not known
    };

    commanded_radio(const config& settings,
                    double sample_rate,
                    std::uint64_t position = 0)
        : d_settings(settings), d_sample_rate(sample_rate), d_position(position)
    {
    }

    /// The flowgraph has started, or started again.
    void start(double now_s);

    /// The command for each of the feed's requests must have been sent before it.
    void take(const arrival& in, radio_feed& feed);

    /// How far the input is ahead of anything that a radio could have delivered.
    double lead_s(double now_s) const;

    std::uint64_t position() const { return d_position; }

private:
    struct retune {
        double asked_hz;
        std::uint64_t commanded_at; ///< in samples, as the next two
        std::uint64_t obeyed_by;    ///< those from here on were read after the command
        std::optional<double> obeyed_s = {};
        std::optional<std::uint64_t> settled_at = {};
        std::optional<double> tagged_hz = {};
    };

    /// Returns how many of the samples are stale.
    std::size_t pass_stale(const arrival& in, radio_feed& feed);
    std::optional<std::uint64_t> first_fresh(const arrival& in);
    void follow_clock(const arrival& in, bool follows_loss);
    void watch_level(span<const sample> in, radio_feed& feed);
    bool is_near(double center_hz) const;
    std::uint64_t samples_in(double span_s) const;

    config d_settings;
    double d_sample_rate;
    std::uint64_t d_position;
    stream_lag d_lag{ 0 };
    double d_start_s = 0;
    double d_received_s = 0; ///< since then
    double d_lost_s = 0;     ///< likewise
    double d_earlier_s = 0;  ///< before then
    std::optional<retune> d_retune;
    bool d_is_tuned = false;
    level_meter d_level;
    bool d_told_clipping = false;
    bool d_told_unreachable = false;
};

} // namespace gr::cellsync
