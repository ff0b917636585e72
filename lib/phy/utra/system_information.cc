// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/utra/system_information.h"

#include "phy/rrc/plmn_identity.h"
#include "phy/utra/bch_code.h"

#include <string_view>

namespace gr::cellsync::utra {

namespace {

constexpr int segment_number_bits = 4;
constexpr int full_segment_bits = 222;
constexpr int full_block_bits = 226;

/// A piece of an information block. A first or only piece has index 0.
struct segment {
    int type;
    int index;
    span<const std::uint8_t> data;
};

/// The parts of each payload choice. F and N are a first and a later segment that fill
/// the block, f and n their short forms, W a whole information block, and w a list of
/// them.
constexpr std::array<const char*, 11> payloads{ "",    "F", "N",  "n", "nf", "nw",
                                                "nwf", "w", "wf", "W", "N" };

/// Cuts a block into its segments; empty when it is not well formed.
std::optional<std::vector<segment>> split(span<const std::uint8_t> block)
{
    dsp::bit_reader fields(block);
    fields.skip(width::half_sfn);
    const int choice = fields.read(width::payload_choice);
    if (choice >= length(payloads))
        return std::nullopt;

    std::vector<segment> segments;
    const auto read_segment = [&](char part) {
        const int type = fields.read(width::type);
        int index = 0;
        if (part == 'F' || part == 'f')
            fields.skip(segment_number_bits); // how many there are
        if (part == 'N' || part == 'n')
            index = fields.read(segment_number_bits) + 1;
        int size = part == 'W' ? full_block_bits : full_segment_bits;
        if (part == 'f' || part == 'n' || part == 'w')
            size = fields.read(width::length) + 1;
        const auto rest = block.from(block.size() - fields.remaining());
        fields.skip(size);
        if (!fields.overrun())
            segments.push_back({ type, index, rest.first(size) });
    };
    for (const char* part = payloads[choice]; *part != 0; ++part) {
        const int count = *part == 'w' ? fields.read(width::list_count) + 1 : 1;
        for (int item = 0; item < count; ++item)
            read_segment(*part);
    }
    if (fields.overrun())
        return std::nullopt;
    return segments;
}

/// Empty when a digit is over 9.
std::string read_digits(dsp::bit_reader& fields, int count)
{
    std::string digits;
    for (int index = 0; index < count; ++index) {
        const int digit = fields.read(width::digit);
        if (digit > 9)
            return {};
        digits += static_cast<char>('0' + digit);
    }
    return digits;
}

/// Passes over one SchedulingInformationSIBSb; false when it is malformed.
bool skip_schedule(dsp::bit_reader& fields)
{
    // The width of the value tag, for each choice of SIBSb-TypeAndTag.
    constexpr std::string_view tag_widths = "82222202002222222028022288222200";
    constexpr int periods = 11; // rep4 to rep4096
    fields.skip(tag_widths[fields.read(width::type)] - '0');
    const bool has_count = fields.read_flag();
    const bool has_offsets = fields.read_flag();
    fields.skip(has_count ? segment_number_bits : 0);
    const int period = fields.read(4);
    fields.skip(period + 1);
    if (has_offsets)
        fields.skip(4 * (fields.read(4) + 1));
    return period < periods;
}

/// What follows the MIB's own operator, in one that has an extension. Empty when it is
/// malformed, or its last segment has not come.
std::optional<std::vector<plmn>> read_sharing(dsp::bit_reader& fields, const plmn& own)
{
    for (int count = fields.read(5) + 1; count > 0; --count)
        if (!skip_schedule(fields))
            return std::nullopt;
    fields.skip(1); // further extensions
    const bool has_list = fields.read_flag();
    std::vector<plmn> networks;
    if (!has_list || fields.read_flag()) // mibPLMN-Identity
        networks.push_back(own);
    const int count = has_list ? fields.read(3) + 1 : 0;
    for (int index = 0; index < count; ++index) {
        const auto next =
            rrc::read_plmn(fields, networks.empty() ? own : networks.back());
        if (!next)
            return std::nullopt;
        networks.push_back(*next);
    }
    if (count > most_further_plmns || fields.overrun())
        return std::nullopt;
    return networks;
}

} // namespace

int block_sfn(span<const std::uint8_t> block)
{
    return frames_per_block * dsp::bit_reader(block).read(width::half_sfn);
}

bool system_information::read(span<const std::uint8_t> block)
{
    const auto segments = split(block);
    if (!segments)
        return false;
    for (const segment& piece : *segments)
        join(piece.type, piece.index, piece.data);
    return true;
}

void system_information::join(int type, int index, span<const std::uint8_t> data)
{
    if (type >= length(d_assemblies))
        return;
    assembly& joined = d_assemblies[type];
    if (index == 0)
        joined = {};
    if (index != joined.next_index)
        return;
    joined.bits.insert(joined.bits.end(), data.begin(), data.end());
    ++joined.next_index;

    // The fields that name a cell come first, so the last segment need not be waited for.
    const dsp::bit_reader fields(joined.bits);
    if (type == static_cast<int>(information_type::mib))
        read_mib(fields);
    else if (type == static_cast<int>(information_type::sib1))
        read_sib1(fields);
    else if (type == static_cast<int>(information_type::sib3))
        read_sib3(fields);
}

void system_information::read_mib(dsp::bit_reader fields)
{
    const bool has_extension = fields.read_flag();
    fields.skip(3);                  // value tag
    const int type = fields.read(2); // GSM-MAP, ANSI-41, both, or spare
    plmn network;
    network.mcc = read_digits(fields, 3);
    network.mnc = read_digits(fields, 2 + fields.read(1));
    if (type % 2 != 0 || fields.overrun() || network.mcc.empty() || network.mnc.empty())
        return;
    d_network = network;

    constexpr int ansi_41_bits = 8 + 8 + 15 + 16; // P_REV, MIN_P_REV, SID and NID
    fields.skip(type == 0 ? 0 : ansi_41_bits);
    if (!has_extension)
        d_networks = std::vector{ network };
    else if (auto networks = read_sharing(fields, network))
        d_networks = std::move(networks);
}

void system_information::read_sib1(dsp::bit_reader fields)
{
    fields.skip(3); // presence flags
    const int octets = fields.read(3) + 1;
    const int area_code = fields.read(width::area_code);
    if (!fields.overrun() && 8 * octets >= width::area_code)
        d_area_code = area_code;
}

void system_information::read_sib3(dsp::bit_reader fields)
{
    fields.skip(2); // extension flag, SIB4 indicator
    const int identity = fields.read(width::cell_identity);
    if (!fields.overrun())
        d_cell_identity = identity;
}

void system_information::fill(cell& record) const
{
    if (d_network) {
        record.mcc = d_network->mcc;
        record.mnc = d_network->mnc;
    }
    if (d_networks)
        record.plmns = d_networks;
    if (d_area_code)
        record.area_code = d_area_code;
    if (d_cell_identity)
        record.cell_identity = d_cell_identity;
}

} // namespace gr::cellsync::utra
