// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sib1/message.h"

#include "core/plmn.h"
#include "phy/rrc/plmn_identity.h"
#include "support/errors.h"

namespace gr::cellsync::nr {

namespace {

using dsp::append_bits;
using dsp::bit_reader;

constexpr int sib1_choice = 1; // c1, then systemInformationBlockType1
constexpr int optional_parts = 11;
constexpr int most_plmns = 12;
constexpr int area_code_bits = 24;
constexpr int ran_area_bits = 8;
constexpr int identity_bits = 36;

void skip_selection_info(bit_reader& reader)
{
    int bits = 6; // q-RxLevMin
    for (const int width : { 3, 6, 5, 3 })
        bits += reader.read_flag() ? width : 0;
    reader.skip(bits);
}

/// The additions of later releases, each of which states its length: X.691 19.7 to 19.9.
void skip_extensions(bit_reader& reader)
{
    int present = 0;
    for (int count = reader.read(7) + 1; count > 0; --count)
        present += reader.read(1);
    for (; present > 0; --present)
        reader.skip(8 * reader.read(reader.read_flag() ? 15 : 7));
}

/// One PLMN-IdentityInfo, without its extensions.
std::optional<sib1> read_entry(bit_reader& reader, plmn previous)
{
    const bool has_area_code = reader.read_flag();
    const bool has_ran_area = reader.read_flag();
    sib1 entry;
    for (int count = reader.read(4) + 1; count > 0; --count) {
        const auto network = rrc::read_plmn(reader, previous);
        if (!network)
            return std::nullopt;
        entry.plmns.push_back(previous = *network);
    }
    if (has_area_code)
        entry.area_code = reader.read(area_code_bits);
    reader.skip(has_ran_area ? ran_area_bits : 0);
    entry.cell_identity = reader.read_long(identity_bits);
    reader.skip(1); // cellReservedForOperatorUse
    if (reader.overrun() || length(entry.plmns) > most_plmns)
        return std::nullopt;
    return entry;
}

} // namespace

sib1 sib1::from_record(const cell& record)
{
    sib1 fields;
    fields.plmns = plmns_to_send(record);
    require_range("the number of plmns", length(fields.plmns), 1, most_plmns);
    fields.area_code = static_cast<int>(
        require_bits("area_code", record.area_code.value_or(1), area_code_bits));
    fields.cell_identity =
        require_bits("cell_identity", record.cell_identity.value_or(1), identity_bits);
    return fields;
}

void sib1::describe(cell& record) const
{
    record.mcc = plmns.front().mcc;
    record.mnc = plmns.front().mnc;
    record.plmns = plmns;
    record.area_code = area_code;
    record.cell_identity = cell_identity;
}

bit_vector sib1::bits() const
{
    bit_vector all;
    append_bits(all, sib1_choice, 2);
    append_bits(all, 0, optional_parts + 2 + 4 + 1); // no extensions, and one entry
    append_bits(all, area_code ? 0b10 : 0, 2);
    append_bits(all, plmns.size() - 1, 4);
    plmn previous;
    for (const plmn& network : plmns) {
        rrc::append_plmn(all, network, previous);
        previous = network;
    }
    if (area_code)
        append_bits(all, *area_code, area_code_bits);
    append_bits(all, cell_identity, identity_bits);
    append_bits(all, 1, 1); // not reserved for the operator's use
    return all;
}

std::optional<sib1> sib1::from_bits(span<const std::uint8_t> bits)
{
    bit_reader reader(bits);
    if (reader.read(2) != sib1_choice)
        return std::nullopt;
    const bool has_selection_info = reader.read_flag();
    reader.skip(optional_parts - 1);
    if (has_selection_info)
        skip_selection_info(reader);
    reader.skip(2); // the extension bit and cellReservedForOtherUse, which come later

    const int entries = reader.read(4) + 1;
    if (entries > most_plmns)
        return std::nullopt;
    std::optional<sib1> first;
    for (int index = 0; index < entries; ++index) {
        const bool is_extended = reader.read_flag();
        const auto entry = read_entry(reader, first ? first->plmns.back() : plmn{});
        if (!entry)
            return std::nullopt;
        if (first)
            first->plmns.insert(
                first->plmns.end(), entry->plmns.begin(), entry->plmns.end());
        else
            first = entry;
        if (is_extended)
            skip_extensions(reader);
    }
    return first;
}

} // namespace gr::cellsync::nr
