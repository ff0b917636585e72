// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/utra/broadcast.h"

#include "core/plmn.h"
#include "dsp/maths.h"
#include "phy/rrc/plmn_identity.h"
#include "phy/utra/bch_code.h"
#include "phy/utra/system_information.h"
#include "support/errors.h"

namespace gr::cellsync::utra {

namespace {

using dsp::append_bits;

// Where in the cycle each is sent, in blocks. TS 25.331 8.1.1.1.5 puts the MIB first.
constexpr int cycle_blocks = 4;
constexpr int sib3_position = 1;
constexpr int sib1_position = 2;

/// One SchedulingInformationSIBSb.
void append_schedule(bit_vector& bits, information_type type, int tag_width, int position)
{
    append_bits(bits, static_cast<int>(type) - 1, width::type);
    append_bits(bits, 0, tag_width);
    append_bits(bits, 0, 2); // one segment, and so no offsets
    append_bits(bits, 1, 4); // every 8 frames
    append_bits(bits, position, 2);
}

bit_vector mib(const std::vector<plmn>& networks)
{
    const plmn& network = networks.front();
    const int further =
        require_range(
            "the number of plmns", length(networks), 1, 1 + most_further_plmns) -
        1;
    bit_vector bits;
    const auto append_digits = [&](const std::string& digits) {
        for (const char digit : digits)
            append_bits(bits, digit - '0', width::digit);
    };
    append_bits(bits, further > 0 ? 1 : 0, 1); // the extension
    append_bits(bits, 0, 3 + 2);               // value tag 1, GSM-MAP
    append_digits(network.mcc);
    append_bits(bits, network.mnc.size() - 2, 1);
    append_digits(network.mnc);
    append_bits(bits, 1, 5); // two references
    append_schedule(bits, information_type::sib1, 8, sib1_position);
    append_schedule(bits, information_type::sib3, 2, sib3_position);
    if (further > 0) {
        append_bits(
            bits, 0b011, 3); // no more extensions; a list, to which the first belongs
        append_bits(bits, further - 1, 3);
    }
    for (int index = 1; index <= further; ++index)
        rrc::append_plmn(bits, networks[index], networks[index - 1]);
    return bits;
}

bit_vector sib1(int area_code)
{
    bit_vector bits;
    append_bits(bits, 1, 3 + 3); // nothing optional, two octets
    append_bits(bits,
                require_range("area_code", area_code, 0, (1 << width::area_code) - 1),
                width::area_code);
    return bits;
}

bit_vector sib3(std::int64_t identity)
{
    bit_vector bits;
    append_bits(bits, 0, 2); // no extension, no SIB4
    append_bits(bits,
                require_bits("cell_identity", identity, width::cell_identity),
                width::cell_identity);
    return bits;
}

/// The payload choice completeSIB-List, with one item.
bit_vector payload(information_type type, const bit_vector& data)
{
    bit_vector bits;
    append_bits(bits, 7, width::payload_choice);
    append_bits(bits, 0, width::list_count);
    append_bits(bits, static_cast<int>(type), width::type);
    append_bits(bits, data.size() - 1, width::length);
    bits.insert(bits.end(), data.begin(), data.end());
    return bits;
}

} // namespace

broadcast::broadcast(const cell& record)
    : d_first_sfn(require_range("sfn", record.sfn.value_or(0), 0, sfn_period - 1)),
      d_payloads(cycle_blocks)
{
    d_payloads[0] = payload(information_type::mib, mib(plmns_to_send(record)));
    d_payloads[sib1_position] =
        payload(information_type::sib1, sib1(record.area_code.value_or(1)));
    d_payloads[sib3_position] =
        payload(information_type::sib3, sib3(record.cell_identity.value_or(record.id)));
}

int broadcast::sfn(std::int64_t frame) const
{
    return static_cast<int>(dsp::wrap<std::int64_t>(d_first_sfn + frame, sfn_period));
}

bit_vector broadcast::block(std::int64_t frame) const
{
    const int number = sfn(frame) / frames_per_block;
    const bit_vector& contents = d_payloads[number % cycle_blocks];
    bit_vector bits;
    append_bits(bits, number, width::half_sfn);
    bits.insert(bits.end(), contents.begin(), contents.end());
    bits.resize(block_bits, 0);
    return bits;
}

} // namespace gr::cellsync::utra
