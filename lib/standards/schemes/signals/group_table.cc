// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/signals/group_table.h"

#include <cmath>

namespace gr::cellsync::schemes {

namespace {

using code_pair = std::array<int, 2>;

/// Adjacent sequences first, then those two apart, and so on.
code_pair swapped_pair(int number, int count, int block)
{
    int distance = 1;
    for (int run = sequences_for_pairs(count) - 1; number >= run; --run, ++distance)
        number -= run;
    return block == 0 ? code_pair{ number, number + distance }
                      : code_pair{ number + distance, number };
}

/// Every ordered pair of different codes in turn, so that each code serves many groups.
code_pair combination(int word, int words)
{
    const int codes = sequences_for_pairs((words + 1) / 2);
    return { word % codes, (word + word / codes + 1) % codes };
}

table_entry entry_for(const scheme& design, int row, int block)
{
    // The antennas count fastest, so they are the first to go into the phase.
    const int choices = length(design.antennas);
    const int message = row % design.groups * choices + row / design.groups;
    const int phases = 1 << design.phase_bits;
    const int number = message / phases;
    const int count = (design.rows() + phases - 1) / phases;
    switch (design.table) {
    case table_kind::pair:
        return { swapped_pair(number, count, block), message % phases };
    case table_kind::common:
        return { { number, block }, message % phases };
    case table_kind::combination:
        return { combination(number * design.blocks + block, count * design.blocks),
                 message % phases };
    case table_kind::two_layer:
        break;
    }
    const int per_layer = design.second_layer_groups() * choices;
    const int rest = message % per_layer;
    return { { block * design.first_layer_groups + message / per_layer, rest / phases },
             rest % phases };
}

} // namespace

group_table make_group_table(const scheme& design)
{
    group_table table(design.rows());
    for (int row = 0; row < design.rows(); ++row)
        for (int block = 0; block < design.blocks; ++block)
            table[row].push_back(entry_for(design, row, block));
    return table;
}

int sequences_for_pairs(int pairs)
{
    return static_cast<int>(std::ceil((1 + std::sqrt(1 + 8.0 * pairs)) / 2));
}

} // namespace gr::cellsync::schemes
