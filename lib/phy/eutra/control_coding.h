// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/convolutional.h"

/// The coding of the broadcast and control channels, TS 36.212 5.1.3.1 and 5.1.4.2.
namespace gr::cellsync::eutra {

dsp::convolutional_code make_control_code();

/// The sub-block interleaver: for each output, which of `count` inputs it is.
std::vector<int> subblock_order(int count);

/// Rate matching: for each place of the circular buffer, which of the code's outputs it
/// holds, for a block of `block_bits`.
std::vector<int> circular_buffer_order(int block_bits);

} // namespace gr::cellsync::eutra
