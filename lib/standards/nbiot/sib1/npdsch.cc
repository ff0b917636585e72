// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/sib1/npdsch.h"

#include "dsp/bits.h"
#include "phy/eutra/diversity.h"
#include "phy/eutra/transport_crc.h"
#include "standards/nbiot/signals.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr int repetition_frames = 16;
constexpr int period_frames = 256;
constexpr std::uint32_t si_rnti = 0xFFFF; // TS 36.321 table 7.1-1

} // namespace

npdsch::npdsch(int id, int ports, sib1_format format)
    : d_id(id),
      d_ports(ports),
      d_schedule(format.schedule),
      d_code(block_bits(format.schedule) + eutra::transport_crc_bits),
      d_sums(d_code.size())
{
    for (int symbol = format.crs_ports > 0 ? control_symbols : 0; symbol < symbols;
         ++symbol)
        for (int k = 0; k < subcarriers; ++k)
            if (!nrs::occupies(id, ports, symbol, k) &&
                !is_host_pilot(id, format.crs_ports, symbol, k))
                d_elements.push_back(element(symbol, k));
}

int npdsch::block_bits(int schedule)
{
    constexpr std::array<int, 4> sizes{ 208, 328, 440, 680 }; // table 16.4.1.5.2-1
    return sizes.at(schedule / 3);
}

/// TS 36.213 tables 16.4.1.3-3 and 16.4.1.3-4
std::optional<int> npdsch::part_in(int sfn) const
{
    const int spacing = period_frames / (4 << d_schedule % 3);
    const int starts = spacing / repetition_frames;
    const int first = starts > 1 ? repetition_frames * (d_id % starts) : d_id % 2;
    const int since = dsp::wrap(sfn - first, spacing);
    if (since >= repetition_frames || since % 2 != 0)
        return std::nullopt;
    return since / 2;
}

buffer<float> npdsch::scrambling(int sfn, int part) const
{
    const int first_sfn = sfn - 2 * part;
    return eutra::scrambling_signs((si_rnti << 15) + (d_id + 1) * (first_sfn % 61 + 1),
                                   part * part_bits(),
                                   part_bits());
}

void npdsch::modulate(bit_vector message, int port, int sfn, subframe_grid& grid) const
{
    message.resize(block_bits(d_schedule));
    dsp::append_bits(message, eutra::transport_crc(message), eutra::transport_crc_bits);
    const int part = part_in(sfn).value();
    buffer<sample> sent(d_elements.size());
    eutra::precode(d_code.modulate(message, part * part_bits(), scrambling(sfn, part)),
                   d_ports,
                   port,
                   sent);
    for (std::size_t n = 0; n < sent.size(); ++n)
        grid[d_elements[n]] = sent[n];
}

void npdsch::add(span<const float> soft, int sfn)
{
    const int part = part_in(sfn).value();
    eutra::repeated_block::add(
        soft, part * part_bits(), scrambling(sfn, part).data(), d_sums);
}

std::optional<bit_vector> npdsch::decode()
{
    bit_vector block;
    if (!(d_code.decode(d_sums, block) > 0) || eutra::transport_crc(block) != 0)
        return std::nullopt;
    block.resize(block_bits(d_schedule));
    return block;
}

} // namespace gr::cellsync::nbiot
