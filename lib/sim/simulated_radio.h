// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/scene_renderer.h"
#include "sim/simulated_radio_model.h"

#include <limits>
#include <map>

namespace gr::cellsync {

/// A cheap radio that plays a scene at whatever it is tuned to. Its time passes only as
/// samples are read, so it runs as fast as its reader, and the same every time.
class simulated_radio
{
public:
    static constexpr double never = std::numeric_limits<double>::infinity();

    /// docs/without-a-radio.md describes these device arguments.
    struct quirks {
        radio_model like;
        double min_hz = like.min_hz;
        double max_hz = like.max_hz;
        double gap_from_hz = 0;
        double gap_to_hz = 0;
        double tuning_step_hz = 1;
        double master_clock_hz = 0;
        double queue_s = 0.02;
        double overflow_every_s = never;
        double stall_after_s = never;
        double unplug_after_s = never;
        double num_recv_frames = 0;
        double realtime = 0;
        double seed = 0;

        /// Throws std::invalid_argument for an unknown name or a bad value.
        static quirks parse(const std::map<std::string, std::string>& arguments);
    };

    enum class event { samples, nothing_yet, overflow, stalled, unplugged };

    struct delivery {
        event what;
        std::size_t count = 0;
        double time_s = 0; ///< of the first sample
    };

    static constexpr double lowest_rate = 225e3;

    /// Throws std::invalid_argument for a scene that cannot be played.
    simulated_radio(scene played, const quirks& settings);

    const quirks& settings() const { return d_quirks; }
    const radio_model& model() const { return d_quirks.like; }
    double highest_rate() const
    {
        return d_scene.max_rate.value_or(model().highest_rate);
    }
    double sample_rate() const { return d_sample_rate; }
    double center_hz() const { return d_center_hz; }
    const std::string& antenna() const { return d_antenna; }

    /// How long its reader may stay away.
    double longest_absence_s() const;

    /// These throw std::invalid_argument for what is out of reach.
    void set_sample_rate(double sample_rate);
    void tune(double center_hz);
    void set_gain_db(double gain_db) { d_gain_db = gain_db; }
    void set_antenna(const std::string& name);

    /// The next read is after an overflow.
    void lose(double lost_s) { d_lost_s += lost_s; }

    /// Begins a stream, with nothing stale in it.
    void start();

    /// A reader that does not wait gets only what is queued.
    delivery read(span<sample> out, bool waits);

private:
    double now_s() const { return static_cast<double>(d_next_sample) / d_sample_rate; }
    scene through_antenna() const;
    void digitise(span<sample> values) const;

    scene d_scene;
    quirks d_quirks;
    double d_sample_rate;
    double d_center_hz;
    double d_gain_db;
    std::string d_antenna;

    std::optional<scene_renderer> d_renderer;
    double d_rendered_hz = 0; ///< lags d_center_hz while samples are stale
    std::size_t d_queued = 0;
    std::size_t d_stale = 0; ///< the queue, and the buffer being filled
    std::int64_t d_next_sample = 0;
    double d_next_overflow_s;
    double d_lost_s = 0;
};

} // namespace gr::cellsync
