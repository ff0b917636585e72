// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/nbiot/npbch/mib_combiner.h"

#include <gr_cellsync/nbiot_defaults.h>

namespace gr::cellsync::nbiot {

/// The third stage: gives a record to each cell whose pilots agree or whose MIB-NB
/// decodes. A cell at the limit has too few pilots to be confirmed by them, so the MIB-NB
/// is gathered for all. A cell's pilots and NPBCH are subtracted for the weaker ones.
class npbch_decoder : public later_stage<found_cell, confirmed_cell>
{
public:
    struct config {
        double false_alarm_probability =
            defaults::nbiot_npbch_decoder::false_alarm_probability;
    };

    explicit npbch_decoder(const config& settings);

    const char* name() const override { return "npbch"; }
    void process(const dwell& input,
                 span<const found_cell> in,
                 std::vector<confirmed_cell>& out) override;
    span<const float> metric() const override { return d_metric; }

private:
    struct progress {
        std::unique_ptr<mib_combiner> combiner; ///< until it has a result
        std::optional<mib_combiner::result> decoded;
    };

    void gather(const dwell& input, cell_memory<progress>::entry& known);
    cell measure(const dwell& input, const progress& state) const;
    void subtract(const cell_memory<progress>::entry& known, span<sample> samples);

    double d_false_alarm_probability;
    pilot_series d_pilots;
    channel d_channel;
    cell_memory<progress> d_cells;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::nbiot
