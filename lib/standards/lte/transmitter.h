// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/transmitter.h"
#include "phy/ofdm/symbol_codec.h"
#include "standards/lte/pbch/pbch.h"
#include "standards/lte/sib1/broadcast.h"

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::lte {

/// Sends PSS, SSS, CRS, PBCH, PCFICH and SIB1 with its grant, and random QPSK on a share
/// of the resource blocks. The uplink subframes of TDD are silent.
class cell_transmitter : public transmitter
{
public:
    /// `load` is that share; `tdd_config` a row of TS 36.211 table 4.2-2; `sib1` a
    /// sib1_broadcast::style; `mbsfn` the bits of the subframes that are MBSFN subframes.
    static transmitter_options default_options()
    {
        return {
            { "load", defaults::load }, { "tdd_config", 2 }, { "sib1", 1 }, { "mbsfn", 0 }
        };
    }

    explicit cell_transmitter(const transmitter_config& settings);

    double rate_hz() const override { return ofdm::rate_hz * d_oversampling; }
    double frame_s() const override { return ofdm::frame_s; }
    double bandwidth_hz() const override;
    int antennas() const override { return d_ports; }
    void render(std::int64_t frame, int antenna, span<sample> out) override;

private:
    /// The subcarriers of one symbol of the frame.
    span<sample> symbol(int slot, int index);
    span<sample> centre(int slot, int index);
    bool is_sent(int slot, int index) const;
    bool has_pilots(int slot, int index) const;

    void add_traffic(std::int64_t frame, int port);
    void add_sync(int port);
    void add_pbch(int sfn, int port);
    void add_sib1(int sfn, int port);
    void add_pilots(int port);

    int d_pci;
    frame_layout d_layout;
    int d_ports;
    mib d_mib;
    int d_first_sfn;
    double d_load;
    int d_tdd_config;
    int d_mbsfn;
    std::uint64_t d_seed;
    int d_oversampling;
    int d_subcarriers;
    ofdm::symbol_codec d_codec;
    pbch d_pbch;
    sib1_broadcast d_sib1;
    buffer<sample> d_grid;
};

} // namespace gr::cellsync::lte
