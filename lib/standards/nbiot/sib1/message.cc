// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/sib1/message.h"

#include "phy/rrc/plmn_identity.h"

namespace gr::cellsync::nbiot {

namespace {

using dsp::append_bits;
using eutra::access_info;

constexpr int sib1_choice = 1; // c1, then systemInformationBlockType1

} // namespace

bit_vector pack_sib1(const access_info& fields, bool is_in_band, bool has_same_pci)
{
    bit_vector bits;
    append_bits(bits, sib1_choice, 2);
    append_bits(bits, 0, 4); // which optional fields there are
    append_bits(bits, is_in_band ? 1 : 0, 1);
    append_bits(bits, has_same_pci ? 1 : 0, 1);
    append_bits(bits, 0, 4);
    append_bits(bits, 0, 8); // hyperSFN-MSB

    append_bits(bits, fields.plmns.size() - 1, 3);
    plmn previous;
    for (const plmn& network : fields.plmns) {
        append_bits(bits, 0, 1); // no attachWithoutPDN-Connectivity
        rrc::append_plmn(bits, network, previous);
        append_bits(bits, 1, 1); // not reserved for the operator's use
        previous = network;
    }
    append_bits(bits, fields.area_code, access_info::area_code_bits);
    append_bits(bits, fields.cell_identity, access_info::identity_bits);
    append_bits(bits, 0b10, 2); // not barred, reselection allowed
    append_bits(bits, 0, 11);   // the lowest q-RxLevMin and q-QualMin
    append_bits(bits, fields.band.value() - 1, 8);
    if (is_in_band)
        append_bits(bits, 2, 2); // a control region of three symbols
    if (has_same_pci)
        append_bits(bits, 4, 4); // the NRS at the level of the CRS
    append_bits(bits, 0, 3);     // one other message,
    append_bits(bits, 0, 13);    // every 64 frames, with SIB2-NB alone
    append_bits(bits, 0, 3);     // si-WindowLength of 160 ms
    return bits;
}

std::optional<access_info> unpack_sib1(span<const std::uint8_t> block)
{
    dsp::bit_reader reader(block);
    if (reader.read(2) != sib1_choice)
        return std::nullopt;
    const bool has_p_max = reader.read_flag();
    reader.skip(9 + 8); // which other fields there are, and hyperSFN-MSB

    access_info fields;
    const int count = reader.read(3) + 1;
    while (length(fields.plmns) < count) {
        reader.skip(1);
        const auto network =
            rrc::read_plmn(reader, fields.plmns.empty() ? plmn{} : fields.plmns.back());
        reader.skip(1);
        if (!network)
            return std::nullopt;
        fields.plmns.push_back(*network);
    }
    fields.area_code = reader.read(access_info::area_code_bits);
    fields.cell_identity = reader.read(access_info::identity_bits);
    reader.skip(2 + 11 + (has_p_max ? 6 : 0));
    fields.band = reader.read(8) + 1;
    if (count > access_info::most_plmns || reader.overrun())
        return std::nullopt;
    return fields;
}

} // namespace gr::cellsync::nbiot
