// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/radio.h"
#include "scan/radio_clock.h"
#include "scan/radio_feed.h"

#include <thread>

namespace gr::cellsync {

/// The thread that serves a feed from a radio, and does nothing that takes long.
///
/// Unless the gain was given, it chooses one for each tuning, and scales the samples back
/// to the gain that it began with. So the levels of all tunings can be compared.
class radio_reader
{
public:
    /// Nobody else may use the radio while this lives.
    radio_reader(radio& device, radio_feed& feed);
    ~radio_reader();

private:
    void run();
    bool retune(const radio_place& place);
    void begin_stream();
    std::vector<radio_feed::piece> read_opening();
    radio_feed::piece read();
    void watch_level();
    void tell_clipping();
    void deliver(radio_feed::piece next);
    void apply_gain();
    std::optional<double> wall_s() const;

    radio& d_device;
    radio_feed& d_feed;
    radio_clock d_clock;
    std::uint64_t d_position = 0;
    double d_asked_rate;
    double d_center_hz = 0;

    std::optional<gain_control> d_gain;
    std::optional<double> d_applied_db;
    std::optional<double> d_reference_db;
    float d_scale = 1;
    level_meter d_lately; ///< for clipping, which cannot wait
    level_meter d_longer; ///< for faintness, which may be a pause between bursts
    bool d_told_clipping = false;

    std::thread d_thread;
};

} // namespace gr::cellsync
