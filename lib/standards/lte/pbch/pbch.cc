// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pbch/pbch.h"

#include "dsp/bits.h"
#include "dsp/gold.h"
#include "phy/eutra/crs.h"

namespace gr::cellsync::lte {

namespace {

/// TS 36.212 table 5.3.1.1-1
std::uint32_t masked_crc(span<const std::uint8_t> bits, int ports)
{
    return dsp::crc16(bits) ^ (ports == 1 ? 0x0000U : ports == 2 ? 0xFFFFU : 0x5555U);
}

} // namespace

pbch::pbch() : d_code(make_control_code()), d_order(circular_buffer_order(coded_bits / 3))
{
    for (int index = 0; index < run_blocks; ++index) { // both CRC and code are linear
        mib change{ 6, false, 0, index * frames, 0 };
        d_bits = change.pack();
        dsp::append_bits(d_bits, dsp::crc16(d_bits), 16);
        d_code.encode(d_bits, d_changes[index]);
    }
}

void pbch::select(int pci, frame_layout layout)
{
    d_elements.clear();
    for (int symbol = 0; symbol < symbols; ++symbol)
        for (int subcarrier = 0; subcarrier < central_subcarriers; ++subcarrier)
            if (!is_crs(pci, layout, most_ports, slot, symbol, subcarrier))
                d_elements.push_back({ symbol, subcarrier });

    dsp::gold_sequence sequence(pci);
    d_scrambling.resize(2 * d_elements.size() * frames);
    for (std::uint8_t& bit : d_scrambling)
        bit = sequence.next_bit();
}

void pbch::modulate(mib fields, int ports, int sfn, span<sample> out)
{
    fields.sfn = sfn;
    d_bits = fields.pack();
    dsp::append_bits(d_bits, masked_crc(d_bits, ports), 16);
    d_code.encode(d_bits, d_coded);

    std::size_t place = 2 * d_elements.size() * (sfn % frames);
    const auto next_bit = [&] {
        const unsigned bit = d_coded[d_order[place % coded_bits]] ^ d_scrambling[place];
        ++place;
        return bit;
    };
    for (sample& value : out) {
        const unsigned first = next_bit();
        value = dsp::gold_sequence::qpsk(first, next_bit());
    }
}

void pbch::clear() { d_soft.fill(0); }

void pbch::add_frame(span<const sample> soft_symbols, int frame)
{
    const bit_vector& change = d_changes[frame / frames];
    const auto* const soft = reinterpret_cast<const float*>(soft_symbols.data());
    const int count = 2 * length(soft_symbols);
    const int first = count * (frame % frames);
    for (int n = 0, place = first % coded_bits; n < count; ++n) {
        const int bit = d_order[place];
        d_soft[bit] +=
            soft[n] * static_cast<float>(1 - 2 * (d_scrambling[first + n] ^ change[bit]));
        place = place + 1 < coded_bits ? place + 1 : 0;
    }
}

std::optional<pbch::block> pbch::decode(int ports)
{
    d_code.decode(d_soft, d_bits);
    const span<const std::uint8_t> bits = d_bits;
    const auto received_crc =
        static_cast<std::uint32_t>(dsp::bit_reader(bits.from(mib::bits)).read(16));
    if (received_crc != masked_crc(bits.first(mib::bits), ports))
        return std::nullopt;
    // Zeros have a good CRC by construction. Silence decodes to them, and test models
    // send them (TS 36.141 6.1.2.4); a true cell does for at most one block in 256.
    if (std::count(bits.begin(), bits.end(), 1) == 0)
        return std::nullopt;
    const auto fields = mib::unpack(bits);

    d_code.encode(d_bits, d_coded);
    double agreement = 0;
    double energy = 0;
    for (int i = 0; i < coded_bits; ++i) {
        agreement += d_coded[i] != 0 ? -d_soft[i] : d_soft[i];
        energy += d_soft[i] * d_soft[i];
    }
    if (!fields || !(agreement > 0))
        return std::nullopt;
    return block{ *fields, agreement * agreement / (energy * coded_bits) };
}

} // namespace gr::cellsync::lte
