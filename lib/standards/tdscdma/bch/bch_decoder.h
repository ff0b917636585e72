// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "phy/utra/system_information.h"
#include "standards/tdscdma/bch/bch.h"
#include "standards/tdscdma/receiver/path_fit.h"
#include "standards/tdscdma/receiver/rake.h"

#include <gr_cellsync/tdscdma_defaults.h>

#include <vector>

namespace gr::cellsync::tdscdma {

/// Decodes the BCH in the multiframes that S1 announces, and gathers each cell's system
/// information over the dwells. Every finding passes; those that decode gain `sfn` and
/// what is known of the operator.
///
/// The sense of the scrambling code's rotation and the two codes' multipliers are
/// unconfirmed. Until a cell has decoded, all 32 choices are tried once a second.
class bch_decoder : public later_stage<tracked_cell, tracked_cell>
{
public:
    struct config {
        /// Of taking other data or noise for a block, per try. The CRC alone allows 2e-5.
        double false_alarm_probability =
            defaults::tdscdma_bch_decoder::false_alarm_probability;
    };

    explicit bch_decoder(const config& settings);

    const char* name() const override { return "bch"; }
    void process(const dwell& input,
                 span<const tracked_cell> in,
                 std::vector<tracked_cell>& out) override;

    /// The soft bits of the last block decoded, with an rms of 1.
    span<const float> metric() const override { return d_metric; }

private:
    /// How a cell departs from what codes.h expects.
    struct dialect {
        rotation scrambling = rotation::forward;
        std::array<int, pccpch_codes> extra_quarter_turns{};
    };
    struct known_cell {
        std::optional<dialect> speaks;
        std::int64_t next_trial = 0; ///< the stream position for trying every dialect
        utra::system_information information;
        timed_key sighted;

        timed_key key() const { return sighted; }
    };

    void read_cell(const dwell& input, span<const sample> samples, tracked_cell& found);
    void combine_paths(int first_subframe);
    bool decode(int id, const dialect& guess);
    bool decode_any(int id, known_cell& known);

    double d_false_alarm_probability;
    std::vector<known_cell> d_cells;
    bch d_bch;
    rake d_rake;
    pilot_fit d_pilots;
    chip_window d_burst{ burst_field, echo_reach };
    std::array<buffer<sample>, subframes_per_multiframe> d_chips;
    buffer<float> d_soft;
    bit_vector d_block;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::tdscdma
