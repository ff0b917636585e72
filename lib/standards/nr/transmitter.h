// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "standards/nr/cell_setup.h"
#include "standards/nr/pbch/block_format.h"

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::nr {

/// Sends SS/PBCH blocks, SIB1 with its grant for each beam, and random QPSK on a share of
/// the resource blocks of CORESET#0 in the other slots. The blocks are at its centre.
class cell_transmitter : public transmitter
{
public:
    /// `load` is that share; `sib1` a sib1_broadcast::style; `sib1_scs_khz` is 0 for the
    /// spacing of the blocks. `coreset0` and `search_space0` are the MIB's indices.
    static transmitter_options default_options()
    {
        return { { "load", defaults::load }, { "sib1", 1 },
                 { "sib1_scs_khz", 0 },      { "coreset0", 0 },
                 { "search_space0", 6 },     { "case_b", 0 } };
    }

    explicit cell_transmitter(const transmitter_config& settings);

    double rate_hz() const override { return d_rate_hz; }
    double frame_s() const override { return nr::frame_s; }
    double bandwidth_hz() const override { return d_cell.area.span_hz(); }
    int antennas() const override { return 1; }
    void render(std::int64_t frame, int antenna, span<sample> out) override;

private:
    /// Turns subcarriers of one spacing into samples.
    struct modulator {
        numerology spacing;
        double lowest_hz;
        dsp::fft inverse;
    };

    void add_symbol(modulator& with,
                    span<const sample> values,
                    int symbol,
                    float gain,
                    span<sample> out) const;
    void add_burst(const mib& fields, span<sample> out);
    /// Slots count from the start of the frame of `fields`.
    bool has_block(const mib& fields, int slot) const;
    /// For each slot of the frame, the beam whose SIB1 it holds, or null.
    std::vector<const cell_setup::beam*> sib1_schedule(const mib& fields) const;
    void add_traffic(std::int64_t frame, int slot, slot_grid& grid) const;

    cell_setup d_cell;
    std::uint64_t d_seed;
    double d_rate_hz;
    block_format d_format;
    sib1_broadcast d_sib1;
    modulator d_blocks;
    modulator d_slots;
};

} // namespace gr::cellsync::nr
