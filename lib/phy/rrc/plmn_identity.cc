// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/rrc/plmn_identity.h"

namespace gr::cellsync::rrc {

namespace {

using dsp::append_bits;
using dsp::bit_reader;

void append_digits(bit_vector& bits, const std::string& digits)
{
    for (const char digit : digits)
        append_bits(bits, digit - '0', 4);
}

/// Empty when one is no digit.
std::string read_digits(bit_reader& reader, int count)
{
    std::string digits;
    for (int i = 0; i < count; ++i) {
        const int digit = reader.read(4);
        if (digit > 9)
            return {};
        digits += static_cast<char>('0' + digit);
    }
    return digits;
}

} // namespace

void append_plmn(bit_vector& bits, const plmn& network, const plmn& previous)
{
    append_bits(bits, network.mcc != previous.mcc ? 1 : 0, 1);
    if (network.mcc != previous.mcc)
        append_digits(bits, network.mcc);
    append_bits(bits, network.mnc.size() - 2, 1);
    append_digits(bits, network.mnc);
}

std::optional<plmn> read_plmn(bit_reader& reader, const plmn& previous)
{
    plmn network;
    network.mcc = reader.read_flag() ? read_digits(reader, 3) : previous.mcc;
    network.mnc = read_digits(reader, 2 + reader.read(1));
    if (network.mcc.empty() || network.mnc.empty())
        return std::nullopt;
    return network;
}

} // namespace gr::cellsync::rrc
