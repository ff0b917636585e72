// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/utra/interleavers.h"

#include "dsp/types.h"

namespace gr::cellsync::utra {

namespace {

/// Writes rows and reads the columns in the given order, without the last row's padding.
std::vector<int> block_interleaver(int size, const std::vector<int>& columns)
{
    std::vector<int> table;
    for (const int column : columns)
        for (int index = column; index < size; index += length(columns))
            table.push_back(index);
    return table;
}

} // namespace

std::vector<int> first_interleaver(int size) { return block_interleaver(size, { 0, 1 }); }

std::vector<int> second_interleaver(int size)
{
    return block_interleaver(size, { 0,  20, 10, 5,  15, 25, 3,  13, 23, 8,
                                     18, 28, 1,  11, 21, 6,  16, 26, 4,  14,
                                     24, 19, 9,  29, 12, 2,  7,  22, 27, 17 });
}

} // namespace gr::cellsync::utra
