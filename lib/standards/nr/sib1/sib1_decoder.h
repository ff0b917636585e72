// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/nr/findings.h"
#include "standards/nr/sib1/channels.h"
#include "standards/nr/sib1/message.h"
#include "standards/nr/sib1/slot_reader.h"

#include <gr_cellsync/nr_defaults.h>

#include <list>
#include <map>

namespace gr::cellsync::nr {

/// Reads SIB1 of each cell, from its strongest beam, when the input covers enough of its
/// CORESET#0. Transmissions are combined, also across dwells.
///
/// Every finding passes; those of a cell that has been read gain its identity, and the
/// others a remark on why not.
class sib1_decoder : public later_stage<found_cell, found_cell>
{
public:
    struct config {
        int scs_khz = defaults::nr::scs_khz;
        /// A cell that keeps failing is tried ever more rarely, but at least this often.
        double retry_s = defaults::nr_sib1_decoder::retry_s;
    };

    explicit sib1_decoder(const config& settings);

    const char* name() const override { return "sib1"; }
    void process(const dwell& input,
                 span<const found_cell> in,
                 std::vector<found_cell>& out) override;

    /// The soft bits of the last transmission found, with an rms of 1.
    span<const float> metric() const override { return d_metric; }

private:
    struct soft_block {
        std::vector<float> sums;
        int transmissions = 0;
    };
    /// Positions are those of the stream.
    struct known_cell {
        cell_key identity;
        double frame_start = 0; ///< at the latest sighting
        std::map<int, soft_block>
            blocks = {};       ///< by size, so that a false grant spoils none
        double read_until = 0; ///< dwells may overlap
        int failed_dwells = 0;
        double next_try = 0;
        bool has_other_case = false;
        bool is_cut = false; ///< the input does not hold all of its coreset
        bool has_had_grant = false;
        std::optional<sib1> fields = {};
    };
    /// One reading of what a cell's MIB and blocks leave open.
    struct attempt {
        known_cell& known;
        const found_cell& found;
        const coreset& area;
        slot_reader::timing timing;
    };

    known_cell& recall(const found_cell& found);
    void work_on(const dwell& input, const found_cell& found, known_cell& known);
    bool search_slots(const dwell& input, const attempt& tried);
    void
    receive(const std::vector<float>& soft, int block_bits, int rv, known_cell& known);
    std::string remark_on(const found_cell& found, const known_cell& known) const;

    numerology d_spacing;
    double d_retry_s;
    std::list<known_cell> d_cells;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::nr
