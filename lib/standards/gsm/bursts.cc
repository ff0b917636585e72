// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/bursts.h"

#include <string_view>

namespace gr::cellsync::gsm {

namespace {

// TS 45.002 5.2.5
constexpr std::string_view sync_training =
    "1011100101100010000001000000111100101101010001010111011000011011";

// TS 45.002 table 5.2.3a
constexpr std::array<std::string_view, colour_codes> normal_training{
    "00100101110000100010010111", "00101101110111100010110111",
    "01000011101110100100001110", "01000111101101000100011110",
    "00011010111001000001101011", "01001110101100000100111010",
    "10100111110110001010011111", "11101111000100101110111100"
};

// TS 45.002 5.2.6
constexpr std::string_view dummy_bits =
    "00011111011011101100000101001001110000010010001000000011111000111000101110"
    "00101110001010111010010100011001100111001111010011111000100101111101010000";

burst assemble(const burst_format& format,
               std::string_view training,
               span<const std::uint8_t> data)
{
    burst bits{};
    for (int index = 0; index < length(training); ++index)
        bits[format.training.begin + index] = training[index] == '1' ? 1 : 0;
    for (int index = 0; index < length(data); ++index)
        bits[format.place_of(index)] = data[index];
    return bits;
}

} // namespace

burst sync_burst(span<const std::uint8_t> data)
{
    return assemble(sync_format, sync_training, data);
}

burst normal_burst(int training_code, span<const std::uint8_t> data)
{
    burst bits = assemble(normal_format, normal_training.at(training_code), data);
    bits[normal_format.training.begin - 1] = bits[normal_format.training.end] = 1;
    return bits;
}

burst dummy_burst() { return assemble({ whole_burst, 0 }, dummy_bits, {}); }

} // namespace gr::cellsync::gsm
