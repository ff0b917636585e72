// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>

#include <gnuradio/block.h>

namespace gr::cellsync {

/// Turns the LTE frames of a frame_aligner into one vector of subcarriers per symbol.
///
/// The lowest subcarrier comes first, and the empty one at the centre is left out. A
/// frame gives 140 vectors, or 120 with the extended prefix, and its tag `frame` lies on
/// the first. Each value is the symbol sent times the channel, at the level of
/// `rsrp_dbfs`. The aligner's output rate must be a multiple of 1.92 MS/s that holds the
/// subcarriers.
///
/// @editor LTE > LTE Resource Grid (OFDM demodulator)
/// @inputs complex
/// @outputs complex[12*n_rb]
class CELLSYNC_API lte_resource_grid : public gr::block
{
public:
    using sptr = std::shared_ptr<lte_resource_grid>;

    /// @param n_rb Resource blocks: How many to put out, from the middle of the carrier.
    ///        It sets the length of the vectors, and so cannot change. {1..110, shown}
    static sptr make(int n_rb = 6);

    /// The length of the vectors.
    virtual int subcarriers() const = 0;

protected:
    using gr::block::block;
};

} // namespace gr::cellsync
