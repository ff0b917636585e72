// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sib1/channels.h"

#include "dsp/bits.h"

namespace gr::cellsync::nr {

namespace {

constexpr std::uint32_t si_rnti = 0xFFFF;
constexpr int rb_symbols_per_cce = 6;
constexpr int bits_per_cce = 108;

std::uint32_t masked_crc(span<const std::uint8_t> dci)
{
    bit_vector all(polar_code::crc_bits, 1);
    all.insert(all.end(), dci.begin(), dci.end());
    return crc24c(all) ^ si_rnti;
}

} // namespace

control_channel::control_channel(int pci, const coreset& area)
    : d_pci(pci), d_area(area), d_cces(area.n_rb * area.symbols / rb_symbols_per_cce)
{
    for (int level = 4; level <= std::min(16, d_cces); level *= 2) {
        d_codes.emplace_back(grant::bit_count(area) + polar_code::crc_bits,
                             level * bits_per_cce);
        const int count = 16 / level;
        for (int m = 0; m < count; ++m)
            if (const int first =
                    level * (m * d_cces / (level * count) % (d_cces / level));
                m == 0 || first != d_candidates.back().first_cce)
                d_candidates.push_back({ level, first });
    }
}

allocation
control_channel::elements(const candidate& which, int slot, int first_symbol) const
{
    allocation area;
    area.bundle_rb = rb_symbols_per_cce / d_area.symbols;
    for (int cce = which.first_cce; cce < which.first_cce + which.level; ++cce) {
        const int bundle = (cce % 2 * (d_cces / 2) + cce / 2 + d_pci) % d_cces;
        for (int rb = 0; rb < area.bundle_rb; ++rb)
            area.blocks.push_back(bundle * area.bundle_rb + rb);
    }
    std::sort(area.blocks.begin(), area.blocks.end());
    area.first_pilot = 1;
    area.pilot_step = 4;
    area.scrambling = d_pci;
    for (int symbol = first_symbol; symbol < first_symbol + d_area.symbols; ++symbol) {
        area.data_symbols.push_back(symbol);
        area.pilot_symbols.push_back(
            { symbol,
              symbol_pilots(
                  d_pci, slot, symbol, d_area.subcarriers() / area.pilot_step) });
    }
    return area;
}

bit_vector control_channel::encode(const grant& sent, const candidate& which) const
{
    bit_vector bits = sent.bits(d_area);
    dsp::append_bits(bits, masked_crc(bits), polar_code::crc_bits);
    const polar_code& code = code_of(which);
    const polar_code::word word = code.encode(bits);
    bit_vector out(code.sent());
    for (int n = 0; n < code.sent(); ++n)
        out[n] = word[code.source_of(n)];
    return out;
}

std::optional<grant> control_channel::decode(span<const float> soft,
                                             const candidate& which) const
{
    const polar_code& code = code_of(which);
    polar_code::soft_word word{};
    for (int n = 0; n < code.sent(); ++n)
        word[code.source_of(n)] += soft[n];
    for (const bit_vector& bits : code.decode(word)) {
        const span<const std::uint8_t> all = bits;
        const auto dci = all.first(grant::bit_count(d_area));
        if (dsp::bit_reader(all.from(dci.size())).read_long(polar_code::crc_bits) ==
            masked_crc(dci))
            return grant::from_bits(dci, d_area);
    }
    return std::nullopt;
}

allocation shared_channel(int pci, const coreset& area, int slot, const grant& given)
{
    allocation shared;
    shared.blocks = given.blocks(area);
    shared.bundle_rb = 2; // TS 38.214 5.1.2.3
    shared.pilot_step = 2;
    shared.data_symbols = given.data_symbols(area);
    shared.scrambling = (si_rnti << 15) + pci;
    for (const int symbol : given.pilot_symbols(area))
        shared.pilot_symbols.push_back(
            { symbol,
              symbol_pilots(pci, slot, symbol, area.subcarriers() / shared.pilot_step) });
    // Pilots get the power of the empty subcarriers between them.
    if (shared.data_symbols.front() != shared.pilot_symbols.front().symbol)
        shared.pilot_level = std::sqrt(2.0F);
    return shared;
}

} // namespace gr::cellsync::nr
