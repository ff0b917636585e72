// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/gsm/bcch/system_information.h"
#include "standards/gsm/findings.h"
#include "standards/gsm/receiver/equaliser.h"

#include <gr_cellsync/gsm_defaults.h>

namespace gr::cellsync::gsm {

/// Reads each cell's operator, area and identity from SI3 and SI4. It takes the four
/// bursts of the BCCH and no others. Every finding passes.
class bcch_decoder : public later_stage<found_cell, found_cell>
{
public:
    struct config {
        /// Whether to add up the repeats of a message that is too weak alone.
        bool combine_repeats = defaults::gsm_bcch_decoder::combine_repeats;
    };

    explicit bcch_decoder(const config& settings) : d_config(settings) {}

    const char* name() const override { return "bcch"; }
    void process(const dwell& input,
                 span<const found_cell> in,
                 std::vector<found_cell>& out) override;

    /// The soft bits of the last block decoded, as ln(P(0) / P(1)).
    span<const float> metric() const override { return d_metric; }

private:
    struct known_cell {
        found_cell last_seen;
        std::optional<system_information> information;

        // The block at hand, which may lie across two dwells
        int block_frame_number = -1;
        bool is_decoded = false;
        std::array<std::optional<burst_estimate>, block_bursts> bursts;

        std::array<bcch::soft_block, 2> repeats{}; ///< of SI3 and of SI4
    };

    known_cell& recall(const found_cell& found);
    static int gather(const dwell& input, known_cell& known);
    std::optional<octets> decode(const dwell& input, known_cell& known, bool is_whole);

    config d_config;
    std::vector<known_cell> d_cells;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::gsm
