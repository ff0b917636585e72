// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/transmitter.h"
#include "standards/nbiot/npbch/npbch.h"
#include "standards/nbiot/sib1/npdsch.h"
#include "standards/nbiot/signals.h"

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::nbiot {

/// Sends NPSS, NSSS, NRS, NPBCH and SIB1-NB, and random QPSK in a share of the other
/// subframes. In-band, it leaves the host's control region and pilots empty.
class cell_transmitter : public transmitter
{
public:
    /// `load` is that share. `sib1_schedule` is schedulingInfoSIB1, of which a larger
    /// block is taken if the message needs one. `host_ports` is 4, or 0 for as many as
    /// the cell has. With `sparse_pilots`, only the subframes that must have pilots are
    /// used.
    static transmitter_options default_options()
    {
        return { { "load", defaults::load },
                 { "sib1_schedule", 2 },
                 { "host_ports", 0 },
                 { "sparse_pilots", 0 } };
    }

    explicit cell_transmitter(const transmitter_config& settings);

    double rate_hz() const override { return ofdm::rate_hz; }
    double frame_s() const override { return ofdm::frame_s; }
    double bandwidth_hz() const override { return 200e3; } // TS 36.104 table 5.6-2
    int antennas() const override { return d_ports; }
    void render(std::int64_t frame, int antenna, span<sample> out) override;

private:
    subframe_grid fill(std::int64_t count, int subframe, int port) const;
    void add_sync(int sfn, int subframe, subframe_grid& grid) const;
    void add_traffic(std::int64_t subframe, int port, subframe_grid& grid) const;

    int d_id;
    int d_ports;
    int d_first_sfn;
    double d_load;
    bool d_sparse_pilots;
    std::uint64_t d_seed;
    mib d_mib;
    bit_vector d_sib1;
    int d_crs_ports;
    nrs d_pilots;
    npbch d_npbch;
    npdsch d_npdsch;
};

} // namespace gr::cellsync::nbiot
