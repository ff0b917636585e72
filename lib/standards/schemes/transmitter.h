// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/transmitter.h"
#include "standards/schemes/signals/broadcast.h"
#include "standards/schemes/signals/pilots.h"

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::schemes {

/// Sends a scheme's synchronisation, pilots and broadcast word from the first antenna,
/// and random QPSK from all antennas on a share of the other subcarriers.
class cell_transmitter : public transmitter
{
public:
    /// `load` is that share.
    static transmitter_options default_options()
    {
        return { { "load", defaults::load } };
    }

    explicit cell_transmitter(const transmitter_config& settings);

    double rate_hz() const override { return d_grid.rate_hz(); }
    double frame_s() const override { return d_grid.frame_s(); }
    double bandwidth_hz() const override;
    int antennas() const override { return d_design.antennas[d_who.antenna_choice]; }
    void render(std::int64_t frame, int antenna, span<sample> out) override;

private:
    /// The middle `count` subcarriers of d_values.
    span<sample> centre(int count);

    void fill_with_traffic(std::int64_t frame, int antenna, int slot, int symbol);
    void put_pilots(int antenna, int slot, int symbol);
    void put_sync(std::int64_t frame, int antenna, int block, int symbol);

    scheme d_design;
    identity d_who;
    prefix_kind d_prefix;
    sampling d_grid;
    slot_format d_slot;
    broadcast_word d_first_word;
    double d_load;
    std::uint64_t d_seed;

    ofdm::pair_codebook d_codebook;
    cell_pilots d_pilots;
    broadcast_channel d_broadcast;
    ofdm::symbol_codec d_codec;
    buffer<sample> d_values; ///< of the symbol being made
};

} // namespace gr::cellsync::schemes
