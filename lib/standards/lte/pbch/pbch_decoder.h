// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "phy/eutra/diversity.h"
#include "standards/lte/pbch/pbch.h"
#include "standards/lte/pilots/channel_estimator.h"

#include <gr_cellsync/lte_defaults.h>

namespace gr::cellsync::lte {

/// Decodes the MIB of each confirmed cell, trying every port count and 40 ms phase and
/// combining the frames of a block, and failing that those of several. Pilots and decoded
/// PBCH are subtracted before the next cell is tried. Every finding passes; those that
/// decode gain the MIB's fields.
class pbch_decoder : public later_stage<found_cell, found_cell>
{
public:
    struct config {
        /// Of taking noise for a MIB, per cell and dwell. The CRC alone would allow 5e-4.
        double false_alarm_probability =
            defaults::lte_pbch_decoder::false_alarm_probability;
        /// A cell that has decoded is left alone for this long.
        double repeat_s = defaults::lte_pbch_decoder::repeat_s;
    };

    explicit pbch_decoder(const config& settings);

    const char* name() const override { return "mib"; }
    void process(const dwell& input,
                 span<const found_cell> in,
                 std::vector<found_cell>& out) override;

    /// The soft bits of the first frame of the last cell decoded, with an rms of 1.
    span<const float> metric() const override { return d_metric; }

private:
    struct reading {
        mib fields;
        int ports;
        int sfn; ///< of the frame at the track's frame_start
    };
    struct decoded_cell {
        timed_key identity;
        std::int64_t at; ///< stream position

        timed_key key() const { return identity; }
    };
    /// One frame's PBCH.
    struct burst {
        int frame = 0; ///< counted from the track's frame_start
        buffer<sample> received;
        port_channels channels;
        buffer<sample> soft;
    };

    void
    estimate_ports(span<const sample> samples, const cell_track& track, int first_port);
    void read_bursts(span<const sample> samples, const cell_track& track);
    std::optional<reading> decode(span<const sample> samples, const cell_track& track);
    std::optional<reading> decode_with(int ports, int frames);
    bool is_convincing(const pbch::block& block) const;
    void subtract(const cell_track& track,
                  const std::optional<reading>& known,
                  residual& rest);
    span<burst> bursts() { return span<burst>(d_bursts).first(d_burst_count); }

    config d_config;
    std::vector<decoded_cell> d_decoded;
    std::array<pilot_grid, 2> d_grids{ pilot_grid(0), pilot_grid(2) };
    std::array<channel_estimator, most_ports> d_ports;
    ofdm::symbol_codec d_codec{ ofdm::fft_size, central_subcarriers };
    pbch d_pbch;
    std::vector<burst> d_bursts; ///< never shrinks, to keep its buffers
    std::size_t d_burst_count = 0;
    buffer<float> d_weights; ///< by subcarrier
    buffer<sample> d_symbols;
    buffer<sample> d_precoded;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::lte
