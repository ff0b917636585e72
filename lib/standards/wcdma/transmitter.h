// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/transmitter.h"
#include "phy/utra/bch_code.h"
#include "phy/utra/broadcast.h"
#include "phy/utra/frame.h"
#include "standards/wcdma/frame.h"

#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync::wcdma {

/// A W-CDMA cell: SCH, CPICH, the P-CCPCH with a real BCH, and orthogonal traffic. Levels
/// are relative to the fully loaded cell, of which the CPICH has a tenth.
class cell_transmitter : public transmitter
{
public:
    /// The levels are those of TS 25.101 C.3; `load` is the share of the rest in use.
    static transmitter_options default_options()
    {
        return { { "load", defaults::load },
                 { "sch_db", defaults::wcdma_source::sch_db },
                 { "pccpch_db", defaults::wcdma_source::pccpch_db },
                 { "tstd", 0 } };
    }

    explicit cell_transmitter(const transmitter_config& settings);

    double rate_hz() const override { return wcdma::rate_hz; }
    double frame_s() const override { return utra::frame_s; }
    double bandwidth_hz() const override;
    int antennas() const override { return d_sttd || d_tstd ? 2 : 1; }
    void render(std::int64_t frame, int antenna, span<sample> out) override;

private:
    using frame_values = std::array<sample, frame_symbols>;

    frame_values broadcast_symbols(std::int64_t frame, int antenna) const;
    void add_chips(std::int64_t frame, int first_symbol, int end_symbol, int antenna);
    void add_sync(int slot, span<sample> chips) const;

    int d_code;
    bool d_sttd;
    bool d_tstd;
    double d_sch_power;
    double d_pccpch_power;
    double d_traffic_power;
    std::uint64_t d_seed;
    utra::broadcast d_broadcast;
    utra::bch_code d_bch{ utra::bch_code::rate::half };
    std::array<buffer<float>, 2> d_pulses; ///< for the even and the odd samples
    buffer<sample> d_chips;
};

} // namespace gr::cellsync::wcdma
