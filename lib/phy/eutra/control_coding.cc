// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/eutra/control_coding.h"

#include <array>

namespace gr::cellsync::eutra {

dsp::convolutional_code make_control_code()
{
    return { 7, { 0133, 0171, 0165 }, dsp::convolutional_code::ending::tail_biting };
}

std::vector<int> subblock_order(int count)
{
    // TS 36.212 table 5.1.4-2
    constexpr std::array<int, 32> columns{ 1,  17, 9,  25, 5,  21, 13, 29, 3,  19, 11,
                                           27, 7,  23, 15, 31, 0,  16, 8,  24, 4,  20,
                                           12, 28, 2,  18, 10, 26, 6,  22, 14, 30 };
    const int dummies = (32 - count % 32) % 32;
    std::vector<int> order;
    for (const int column : columns)
        for (int input = column - dummies; input < count; input += 32)
            if (input >= 0)
                order.push_back(input);
    return order;
}

std::vector<int> circular_buffer_order(int block_bits)
{
    constexpr int streams = 3;
    const std::vector<int> interleaved = subblock_order(block_bits);
    std::vector<int> order;
    for (int stream = 0; stream < streams; ++stream)
        for (const int bit : interleaved)
            order.push_back(streams * bit + stream);
    return order;
}

} // namespace gr::cellsync::eutra
