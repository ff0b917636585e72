// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/transmitter.h"
#include "dsp/random.h"
#include "phy/utra/broadcast.h"
#include "phy/utra/frame.h"
#include "standards/tdscdma/bch/bch.h"
#include "standards/tdscdma/codes.h"

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::tdscdma {

/// Sends the beacon in TS0 with the BCH, SYNC-DL, and random bursts in other slots. The
/// record's `sequence` is a run such as "S1,S1,S2" that repeats, from the multiframe that
/// holds frame 0.
class cell_transmitter : public transmitter
{
public:
    /// `load` is the share of TS1 to TS6 in use, and `ts0_channels` the number of further
    /// channels in TS0, each as strong as the beacon. Levels are relative to the beacon.
    static transmitter_options default_options()
    {
        return { { "load", defaults::load },
                 { "ts0_channels", 0 },
                 { "dwpts_db", 0 },
                 { "downlink_db", 0 },
                 { "uplink_db", 0 } };
    }

    explicit cell_transmitter(const transmitter_config& settings);

    double rate_hz() const override { return tdscdma::rate_hz; }
    double frame_s() const override { return utra::frame_s; }
    double bandwidth_hz() const override { return carrier_spacing_hz; }
    int antennas() const override { return 1; }
    void render(std::int64_t frame, int antenna, span<sample> out) override;

private:
    /// A midamble shift, and the two codes that go with it.
    struct burst {
        int slot;
        int shift;
        float amplitude;
    };

    int sequence(std::int64_t multiframe) const;
    void add_subframe(std::int64_t subframe, int first_chip);
    void add_burst(const burst& sent, span<const std::uint8_t> bits, int first_chip);
    void add_chips(span<const sample> chips, sample gain, int first_chip);

    int d_id;
    std::vector<int> d_sequences;
    utra::broadcast d_broadcast;
    double d_load;
    int d_ts0_channels;
    float d_sync_amplitude;
    float d_downlink_amplitude;
    float d_uplink_amplitude;
    std::uint64_t d_seed;
    bch d_bch;
    buffer<sample> d_impulses; ///< of a frame, and as far around it as the pulse reaches
};

} // namespace gr::cellsync::tdscdma
