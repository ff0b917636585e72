// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npbch/npbch.h"

#include "dsp/bits.h"
#include "dsp/gold.h"
#include "dsp/thresholds.h"
#include "phy/eutra/diversity.h"
#include "standards/nbiot/signals.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr int part_bits = 2 * npbch::element_count;

/// TS 36.212 table 5.3.1.1-1
std::uint32_t crc_mask(int ports) { return ports == 1 ? 0 : 0xFFFF; }

} // namespace

npbch::npbch(int id)
    : d_code(block_bits), d_scrambling(eutra::scrambling_signs(id, 0, parts * part_bits))
{
    for (int symbol = control_symbols; symbol < symbols; ++symbol)
        for (int k = 0; k < subcarriers; ++k)
            if (!nrs::occupies(id, most_ports, symbol, k) &&
                !is_host_pilot(id, eutra::most_ports, symbol, k))
                d_elements.push_back(element(symbol, k));

    for (int count = 1; count <= nsss_period; ++count) {
        dsp::gold_sequence sequence(512 * (id + 1) * count * count * count + id);
        for (int n = 0; n < element_count; ++n) {
            const sample axis = sequence.next_bit() != 0 ? sample(0, 1) : 1;
            d_rotations.push_back(sequence.next_bit() != 0 ? -axis : axis);
        }
    }
}

span<const sample> npbch::rotation(int frame) const
{
    return span<const sample>(d_rotations)
        .part(d_elements.size() * (frame % nsss_period), element_count);
}

void npbch::modulate(content sent,
                     int port,
                     std::int64_t number,
                     subframe_grid& grid) const
{
    mib::renumber(sent.block, number);
    dsp::append_bits(sent.block, dsp::crc16(sent.block) ^ crc_mask(sent.ports), 16);
    const auto frame = static_cast<int>(dsp::wrap<std::int64_t>(number, mib::frames));
    const int first = frame / nsss_period * part_bits;
    const auto scrambling = span<const float>(d_scrambling).part(first, part_bits);
    std::array<sample, element_count> values;
    eutra::precode(
        d_code.modulate(sent.block, first, scrambling), sent.ports, port, values);
    for (int n = 0; n < element_count; ++n)
        grid[d_elements[n]] = values[n] * (sent.is_rotated ? rotation(frame)[n] : 1);
}

void npbch::add(span<const float> soft, int part, soft_block& sums) const
{
    const int first = part * part_bits;
    eutra::repeated_block::add(soft, first, &d_scrambling[first], sums);
}

std::optional<bit_vector>
npbch::decode(const soft_block& sums, int ports, double false_alarm_probability)
{
    const double share = d_code.decode(sums, d_bits);
    const span<const std::uint8_t> block = d_bits;
    const auto crc = dsp::bit_reader(block.from(mib::bits)).read_long(16);
    const bool is_all_zero =
        std::count(block.begin(), block.end(), 1) == 0; // with a good CRC
    if (is_all_zero || crc != (dsp::crc16(block.first(mib::bits)) ^ crc_mask(ports)))
        return std::nullopt;

    // Noise has as many tries as there are blocks with a good CRC. Two soft bits count as
    // one complex value, and for real ones the tail is over ten times lighter than that.
    const double threshold =
        mib::bits * std::log(2.0) - std::log(10 * false_alarm_probability);
    if (dsp::match_score(share, length(sums) / 2.0) < threshold)
        return std::nullopt;
    return bit_vector(block.begin(), block.begin() + mib::bits);
}

} // namespace gr::cellsync::nbiot
