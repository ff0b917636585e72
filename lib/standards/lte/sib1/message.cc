// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/message.h"

#include "core/band_use.h"
#include "dsp/bits.h"
#include "phy/rrc/plmn_identity.h"

#include <algorithm>

namespace gr::cellsync::lte {

namespace {

using dsp::append_bits;
using dsp::bit_reader;

constexpr int sib1_choice = 1;  // c1, then systemInformationBlockType1
constexpr int band_escape = 64; // maxFBI: the band is in an extension

void append_plmns(bit_vector& bits, const std::vector<plmn>& plmns)
{
    append_bits(bits, plmns.size() - 1, 3);
    plmn previous;
    for (const plmn& network : plmns) {
        rrc::append_plmn(bits, network, previous);
        append_bits(bits, 1, 1); // not reserved for the operator's use
        previous = network;
    }
}

/// Empty when the list is malformed.
std::vector<plmn> read_plmns(bit_reader& reader)
{
    const int count = reader.read(3) + 1;
    if (count > sib1::most_plmns)
        return {};
    std::vector<plmn> plmns;
    while (length(plmns) < count) {
        const auto network =
            rrc::read_plmn(reader, plmns.empty() ? plmn{} : plmns.back());
        reader.skip(1);
        if (!network)
            return {};
        plmns.push_back(*network);
    }
    return plmns;
}

void skip_scheduling_list(bit_reader& reader)
{
    for (int messages = reader.read(5) + 1; messages > 0; --messages) {
        reader.skip(3); // si-Periodicity
        for (int types = reader.read(5); types > 0; --types)
            // A type from a later release, or not.
            reader.skip(reader.read_flag() ? 7 : 4);
    }
}

/// From the start of the v890 extension to freqBandIndicator-v9e0.
std::optional<int> read_high_band(bit_reader& reader)
{
    const bool has_late_extension = reader.read_flag();
    reader.skip(1);
    reader.skip(reader.read_flag() ? 15 : 7); // its length
    const bool has_other_bands = reader.read_flag();
    const bool has_v9e0 = reader.read_flag();
    if (has_other_bands)
        reader.skip(6 * (reader.read(3) + 1));
    const bool has_band = reader.read_flag();
    reader.skip(2);
    const int band = band_escape + 1 + reader.read(8);
    if (!has_late_extension || !has_v9e0 || !has_band || band > sib1::highest_band ||
        reader.overrun())
        return std::nullopt;
    return band;
}

void append_high_band(bit_vector& bits, int band)
{
    append_bits(bits, 0b10, 2);  // v890: only the late extension
    append_bits(bits, 2, 8);     // of two octets
    append_bits(bits, 0b01, 2);  // v8h0: only v9e0
    append_bits(bits, 0b100, 3); // v9e0: only the band
    append_bits(bits, band - band_escape - 1, 8);
    append_bits(bits, 0, 3);
}

} // namespace

bit_vector sib1::pack(std::optional<int> tdd_config) const
{
    const bool is_high_band = band.value() > band_escape;
    bit_vector bits;
    append_bits(bits, sib1_choice, 2);
    append_bits(bits, 0, 1); // no p-Max
    append_bits(bits, tdd_config ? 1 : 0, 1);
    append_bits(bits, is_high_band ? 1 : 0, 1);
    append_bits(bits, 0, 1); // no csg-Identity
    append_plmns(bits, plmns);
    append_bits(bits, area_code, area_code_bits);
    append_bits(bits, cell_identity, identity_bits);
    append_bits(bits, 0b100, 3); // not barred, reselection allowed, no closed group
    append_bits(bits, 6, 7);     // q-RxLevMin of -128 dBm, without an offset
    append_bits(bits, std::min(*band, band_escape) - 1, 6);
    append_bits(bits, 0, 5); // one other message,
    append_bits(bits, 1, 3); // every 16 frames,
    append_bits(bits, 0, 5); // with SIB2 alone
    if (tdd_config) {
        append_bits(bits, *tdd_config, 3);
        append_bits(bits, 7, 4); // specialSubframePatterns
    }
    append_bits(bits, 5, 3); // si-WindowLength of 20 ms
    append_bits(bits, 0, 5); // systemInfoValueTag
    if (is_high_band)
        append_high_band(bits, *band);
    return bits;
}

std::optional<sib1> sib1::unpack(span<const std::uint8_t> block)
{
    bit_reader reader(block);
    if (reader.read(2) != sib1_choice)
        return std::nullopt;
    const bool has_p_max = reader.read_flag();
    const bool has_tdd_config = reader.read_flag();
    const bool has_extension = reader.read_flag();
    const bool has_csg_identity = reader.read_flag();

    sib1 fields;
    fields.plmns = read_plmns(reader);
    fields.area_code = reader.read(area_code_bits);
    fields.cell_identity = reader.read(identity_bits);
    reader.skip(3 + (has_csg_identity ? 27 : 0));
    reader.skip(reader.read_flag() ? 9 : 6); // q-RxLevMin, and its offset
    reader.skip(has_p_max ? 6 : 0);
    fields.band = reader.read(6) + 1;
    skip_scheduling_list(reader);
    reader.skip((has_tdd_config ? 7 : 0) + 3 + 5);
    if (fields.plmns.empty() || reader.overrun())
        return std::nullopt;

    if (fields.band == band_escape)
        fields.band = has_extension ? read_high_band(reader) : std::nullopt;
    return fields;
}

sib1 sib1::from_record(const cell& record, bool tdd)
{
    return { access_info::from_record(record, tdd) };
}

} // namespace gr::cellsync::lte
