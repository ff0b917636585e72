// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/broadcast.h"

#include "standards/lte/sib1/pdsch.h"

namespace gr::cellsync::lte {

namespace {

using style = sib1_broadcast::style;

constexpr int block_bits_per_rb = 40; // a code rate near 1/5, as networks use

/// The shortest region that holds 8 CCEs, or else the longest, which holds 4.
control_message choose_place(const cell_format& cell, int tdd_config)
{
    control_message message;
    if (cell.layout.tdd) // TS 36.211 table 6.9-1, subframe 5
        message.region.phich_factor = tdd_config == 0 ? 2 : tdd_config == 6 ? 1 : 0;
    message.place = { 0, 4 };
    for (int cfi = cell.fields.phich_extended ? highest_cfi : 1; cfi <= highest_cfi;
         ++cfi) {
        message.region.cfi = cfi;
        if (length(message.region.common_space(cell)) >= 8 * elements_per_cce) {
            message.place.count = 8;
            break;
        }
    }
    return message;
}

grant choose_grant(const cell_format& cell, int message_bits, style how)
{
    grant given;
    given.compact = how == style::compact;
    given.distributed = how != style::localized;
    given.block_bits = block_bits_for(message_bits, given.compact);

    const int n_rb = cell.n_rb();
    const int step = given.compact ? compact_step(n_rb) : 1;
    const int room = (given.distributed ? distributed_rbs(n_rb, false) : n_rb) / step;
    const int steps = std::min(room, given.block_bits / (block_bits_per_rb * step) + 1);
    given.rbs = step * steps;
    // The three sectors of a site use the same blocks, as they often do on the air.
    given.first_rb = step * (cell.pci / 3 % (room - steps + 1));
    return given;
}

} // namespace

sib1_broadcast::sib1_broadcast(const cell_format& cell,
                               const sib1& fields,
                               int tdd_config,
                               style how)
{
    if (how == style::none)
        return;
    control_message message = choose_place(cell, tdd_config);
    for (int subframe = 0; subframe < subframes_per_frame; ++subframe) {
        // TS 36.211 table 6.7-1 allows two symbols there.
        const bool is_short = cell.layout.tdd && subframe % 5 == 1;
        const int longest_cfi = is_short ? (cell.n_rb() <= 10 ? 1 : 2) : highest_cfi;
        d_without_sib1[subframe] = { pcfich_burst(
            cell, subframe, std::min(message.region.cfi, longest_cfi)) };
    }

    bit_vector block =
        fields.pack(cell.layout.tdd ? std::optional(tdd_config) : std::nullopt);
    grant given = choose_grant(cell, length(block), how);
    block.resize(given.block_bits);
    for (int turn = 0; turn < repetitions; ++turn) {
        given.redundancy_version = usual_redundancy_version(2 * turn);
        message.dci = given.pack(cell);
        d_with_sib1[turn] = { d_without_sib1[sib1_subframe].front(),
                              pdcch_burst(cell, message),
                              pdsch_burst(cell, message.region, given, block) };
    }
}

const std::vector<burst>& sib1_broadcast::bursts(int sfn, int subframe) const
{
    return subframe == sib1_subframe && sfn % 2 == 0 ? d_with_sib1[sfn / 2 % repetitions]
                                                     : d_without_sib1[subframe];
}

} // namespace gr::cellsync::lte
