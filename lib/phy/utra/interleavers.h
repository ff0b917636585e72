// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <vector>

/// Each interleaver is a table: its output k is its input table[k].
namespace gr::cellsync::utra {

/// For 20 ms, over an even number of bits: TS 25.212 4.2.5. The first half of the output
/// goes to the first frame.
std::vector<int> first_interleaver(int size);

/// Over the bits of one frame: TS 25.212 4.2.11.
std::vector<int> second_interleaver(int size);

} // namespace gr::cellsync::utra
