// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "phy/eutra/access_info.h"
#include "standards/nbiot/pilots/channel.h"
#include "standards/nbiot/sib1/npdsch.h"

#include <gr_cellsync/nbiot_defaults.h>

namespace gr::cellsync::nbiot {

/// The last stage: adds the operator and identity to each decoded cell's record, and
/// passes all cells on. SIB1-NB is summed from dwell to dwell until it decodes.
class sib1_decoder : public later_stage<confirmed_cell, confirmed_cell>
{
public:
    struct config {
        /// After this long the sum starts again, as the message may have changed.
        double combine_s = defaults::nbiot_sib1_decoder::combine_s;
    };

    explicit sib1_decoder(const config& settings);

    const char* name() const override { return "sib1"; }
    void process(const dwell& input,
                 span<const confirmed_cell> in,
                 std::vector<confirmed_cell>& out) override;
    span<const float> metric() const override { return d_metric; }

private:
    struct progress {
        std::unique_ptr<npdsch> transport; ///< until there is a message
        std::int64_t first_frame = 0;      ///< of its sum
        std::int64_t next_frame = 0;
        std::optional<eutra::access_info> message;
    };

    void gather(const dwell& input,
                const confirmed_cell& found,
                cell_memory<progress>::entry& known);

    double d_combine_frames;
    pilot_series d_pilots;
    channel d_channel;
    cell_memory<progress> d_cells;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::nbiot
