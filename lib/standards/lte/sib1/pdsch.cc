// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/pdsch.h"

#include "dsp/bits.h"
#include "phy/eutra/crs.h"
#include "phy/eutra/transport_crc.h"

namespace gr::cellsync::lte {

namespace {

constexpr float kept_per_transmission = 31.0F / 32; // of the sums

/// TS 36.212 table 5.1.4-1: the column's five bits, reversed.
int permuted_column(int column)
{
    int reversed = 0;
    for (int bit = 0; bit < 5; ++bit)
        reversed = 2 * reversed + (column >> bit) % 2;
    return reversed;
}

/// Rate matching, TS 36.212 5.1.4.1: once round the circular buffer from where a
/// redundancy version starts, which of the code's outputs is sent.
std::vector<int> sending_order(int block_bits, int redundancy_version)
{
    constexpr int columns = 32;
    const int stream_bits =
        block_bits + eutra::transport_crc_bits + turbo_code::tail_bits / 3;
    const int rows = (stream_bits + columns - 1) / columns;
    const int padded = rows * columns;

    std::vector<int> order;
    for (int step = 0; step < 3 * padded; ++step) {
        const int place = (rows * (24 * redundancy_version + 2) + step) % (3 * padded);
        const int stream = place < padded ? 0 : 1 + (place - padded) % 2;
        const int output = place < padded ? place : (place - padded) / 2;
        const int input =
            (permuted_column(output / rows) + output % rows * columns + stream / 2) %
            padded;
        if (const int bit = input - (padded - stream_bits); bit >= 0)
            order.push_back(3 * bit + stream);
    }
    return order;
}

} // namespace

std::vector<element>
pdsch_elements(const cell_format& cell, const control_region& region, const grant& given)
{
    const frame_layout layout = cell.layout;
    const std::array blocks{ given.physical_rbs(cell.n_rb(), 0),
                             given.physical_rbs(cell.n_rb(), 1) };
    const int central_first = (cell.subcarriers() - central_subcarriers) / 2;

    std::vector<element> elements;
    for (int symbol = region.symbols(cell); symbol < cell.symbols(); ++symbol) {
        const int slot = symbol / layout.symbols_per_slot();
        const int in_slot = symbol % layout.symbols_per_slot();
        const auto is_here = [&](frame_layout::place at) {
            return at.slot == slot && at.symbol == in_slot;
        };
        const bool has_sync = is_here(layout.pss()) || is_here(layout.sss());
        for (const int block : blocks[slot])
            for (int k = block * subcarriers_per_rb; k < (block + 1) * subcarriers_per_rb;
                 ++k)
                if (!is_crs(cell.pci, layout, cell.ports, slot, in_slot, k) &&
                    !(has_sync && k >= central_first &&
                      k < central_first + central_subcarriers))
                    elements.push_back({ symbol, k });
    }
    return elements;
}

dsp::gold_sequence pdsch_scrambling(int pci)
{
    return dsp::gold_sequence(16384 * si_rnti + 512 * sib1_subframe + pci);
}

bit_vector with_block_crc(bit_vector block)
{
    dsp::append_bits(block, eutra::transport_crc(block), eutra::transport_crc_bits);
    return block;
}

burst pdsch_burst(const cell_format& cell,
                  const control_region& region,
                  const grant& given,
                  const bit_vector& block)
{
    const bit_vector coded = turbo_code(given.block_bits + eutra::transport_crc_bits)
                                 .encode(with_block_crc(block));
    bit_vector circular;
    for (const int index : sending_order(given.block_bits, given.redundancy_version))
        circular.push_back(coded[index]);
    return make_burst(
        pdsch_elements(cell, region, given), circular, pdsch_scrambling(cell.pci));
}

soft_block::soft_block(int block_bits)
    : d_block_bits(block_bits),
      d_code(block_bits + eutra::transport_crc_bits),
      d_sums(3 * (block_bits + eutra::transport_crc_bits) + turbo_code::tail_bits)
{
}

void soft_block::add(span<const float> soft, int redundancy_version)
{
    for (float& sum : d_sums)
        sum *= kept_per_transmission;
    const std::vector<int> order = sending_order(d_block_bits, redundancy_version);
    for (std::size_t i = 0; i < soft.size(); ++i)
        d_sums[order[i % order.size()]] += soft[i];
}

std::optional<bit_vector> soft_block::decode()
{
    auto bits = d_code.decode(d_sums);
    if (!bits || eutra::transport_crc(*bits) != 0)
        return std::nullopt;
    bits->resize(d_block_bits);
    return bits;
}

} // namespace gr::cellsync::lte
