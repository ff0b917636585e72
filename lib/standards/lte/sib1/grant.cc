// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/grant.h"

#include "dsp/bits.h"

#include <array>
#include <numeric>

namespace gr::cellsync::lte {

namespace {

using dsp::append_bits;

// TS 36.213 table 7.1.7.2.1-1, the columns for 2 and 3 resource blocks.
constexpr std::array<std::array<int, 27>, 2> block_sizes{ {
    { 32,  56,  72,  104, 120, 144, 176, 224,  256,  296,  328,  376,  440, 488,
      552, 600, 632, 696, 776, 840, 904, 1000, 1064, 1128, 1192, 1256, 1480 },
    { 56,  88,  144, 176,  208,  224,  256,  328,  392,  456,  504,  584,  680, 744,
      840, 904, 968, 1064, 1160, 1288, 1384, 1480, 1608, 1736, 1800, 1864, 2216 },
} };

// TS 36.213 table 7.1.7.2.3-1
constexpr std::array<int, 32> compact_block_sizes{
    40,  56,   72,   120,  136,  144,  176,  208,  224,  256, 280,
    296, 328,  336,  392,  488,  552,  600,  632,  696,  776, 840,
    904, 1000, 1064, 1128, 1224, 1288, 1384, 1480, 1608, 1736
};

/// What depends on the bandwidth.
struct bandwidth_row {
    int n_rb;
    std::array<int, 2> format_1a_bits; ///< FDD and TDD, with the padding
    std::array<int, 2> gaps;           ///< TS 36.211 table 6.2.3.2-1; 0 for none
    int group_rbs;                     ///< TS 36.213 table 7.1.6.1-1
};

constexpr std::array<bandwidth_row, 6> bandwidths{ {
    { 6, { 21, 23 }, { 3, 0 }, 1 },
    { 15, { 22, 25 }, { 8, 0 }, 2 },
    { 25, { 25, 27 }, { 12, 0 }, 2 },
    { 50, { 27, 29 }, { 27, 9 }, 3 },
    { 75, { 27, 30 }, { 32, 16 }, 4 },
    { 100, { 28, 31 }, { 48, 16 }, 4 },
} };

const bandwidth_row& row_of(int n_rb)
{
    return *std::find_if(bandwidths.begin(), bandwidths.end() - 1, [&](const auto& row) {
        return row.n_rb == n_rb;
    });
}

bool has_second_gap(int n_rb) { return row_of(n_rb).gaps[1] > 0; }
int harq_bits(const cell_format& cell) { return cell.layout.tdd ? 4 : 3; }

template <class Sizes>
int index_of(int block_bits, const Sizes& sizes)
{
    return static_cast<int>(std::find(sizes.begin(), sizes.end(), block_bits) -
                            sizes.begin());
}

// A resource indication value names a run among `total` blocks: TS 36.213 7.1.6.3.

int riv_count(int total) { return total * (total + 1) / 2; }

int riv_bits(int total)
{
    int bits = 0;
    while (1 << bits < riv_count(total))
        ++bits;
    return bits;
}

int compact_riv_bits(int n_rb)
{
    return riv_bits(distributed_rbs(n_rb, false) / compact_step(n_rb));
}

int riv_of(int first, int count, int total)
{
    return count - 1 <= total / 2 ? total * (count - 1) + first
                                  : total * (total - count + 1) + total - 1 - first;
}

/// Sets the run, in steps of `step` blocks. False when the value names none.
bool read_riv(int riv, int total, int step, grant& fields)
{
    const int count = riv / total + 1;
    const int first = riv % total;
    const bool mirrored = first + count > total;
    fields.first_rb = step * (mirrored ? total - 1 - first : first);
    fields.rbs = step * (mirrored ? total - count + 2 : count);
    return riv < riv_count(total);
}

std::optional<grant> unpack_1c(dsp::bit_reader reader, int n_rb, int sfn)
{
    grant fields;
    fields.compact = fields.distributed = true;
    fields.second_gap = has_second_gap(n_rb) && reader.read_flag();
    const int step = compact_step(n_rb);
    if (!read_riv(reader.read(compact_riv_bits(n_rb)),
                  distributed_rbs(n_rb, fields.second_gap) / step,
                  step,
                  fields))
        return std::nullopt;
    fields.block_bits = compact_block_sizes[reader.read(5)];
    fields.redundancy_version = usual_redundancy_version(sfn);
    return fields;
}

std::optional<grant> unpack_1a(dsp::bit_reader reader, const cell_format& cell)
{
    const int n_rb = cell.n_rb();
    grant fields;
    const bool is_downlink = reader.read_flag();
    fields.distributed = reader.read_flag();
    const bool has_run = read_riv(reader.read(riv_bits(n_rb)), n_rb, 1, fields);
    const int size_index = reader.read(5);
    reader.skip(harq_bits(cell));
    fields.second_gap = reader.read_flag() && fields.distributed && has_second_gap(n_rb);
    fields.redundancy_version = reader.read(2);
    const auto& sizes = block_sizes[reader.read(2) % 2];
    if (!is_downlink || !has_run || size_index >= length(sizes) ||
        (fields.distributed &&
         fields.first_rb + fields.rbs > distributed_rbs(n_rb, fields.second_gap)))
        return std::nullopt;
    fields.block_bits = sizes[size_index];
    return fields;
}

/// How many blocks are interleaved together.
int interleaving_unit(int n_rb, bool second_gap)
{
    const auto [first, second] = row_of(n_rb).gaps;
    return 2 * (second_gap ? second : std::min(first, n_rb - first));
}

/// For each block of a unit, its place after the interleaver of TS 36.211 6.2.3.2.
std::vector<int> interleaved_places(int unit, int group_rbs)
{
    constexpr int columns = 4;
    const int rows = (unit + columns * group_rbs - 1) / (columns * group_rbs) * group_rbs;
    const int short_rows = rows - (columns * rows - unit) / 2; // of the odd columns
    std::vector<int> places;
    for (int row = 0; row < rows; ++row)
        for (int column = 0; column < columns; ++column)
            if (column % 2 == 0 || row < short_rows)
                places.push_back((column + 1) / 2 * rows + column / 2 * short_rows + row);
    return places;
}

} // namespace

int dci_bits(const cell_format& cell, bool compact)
{
    const int n_rb = cell.n_rb();
    return compact ? (has_second_gap(n_rb) ? 1 : 0) + compact_riv_bits(n_rb) + 5
                   : row_of(n_rb).format_1a_bits[cell.layout.tdd ? 1 : 0];
}

int redundancy_version_place(const cell_format& cell)
{
    return 2 + riv_bits(cell.n_rb()) + 5 + harq_bits(cell) + 1;
}

int usual_redundancy_version(int sfn) { return std::array{ 0, 2, 3, 1 }[sfn / 2 % 4]; }

int block_bits_for(int message_bits, bool compact)
{
    const auto smallest = [&](const auto& sizes) {
        return *std::lower_bound(sizes.begin(), sizes.end() - 1, message_bits);
    };
    return compact ? smallest(compact_block_sizes) : smallest(block_sizes[1]);
}

int distributed_rbs(int n_rb, bool second_gap)
{
    const int unit = interleaving_unit(n_rb, second_gap);
    return second_gap ? n_rb / unit * unit : unit;
}

bit_vector grant::pack(const cell_format& cell) const
{
    const int n_rb = cell.n_rb();
    bit_vector dci;
    if (compact) {
        const int step = compact_step(n_rb);
        const int total = distributed_rbs(n_rb, second_gap) / step;
        append_bits(dci, second_gap ? 1 : 0, has_second_gap(n_rb) ? 1 : 0);
        append_bits(
            dci, riv_of(first_rb / step, rbs / step, total), compact_riv_bits(n_rb));
        append_bits(dci, index_of(block_bits, compact_block_sizes), 5);
        return dci;
    }
    const int column =
        index_of(block_bits, block_sizes[1]) < length(block_sizes[1]) ? 1 : 0;
    append_bits(dci, 1, 1);
    append_bits(dci, distributed ? 1 : 0, 1);
    append_bits(dci, riv_of(first_rb, rbs, n_rb), riv_bits(n_rb));
    append_bits(dci, index_of(block_bits, block_sizes[column]), 5);
    append_bits(dci, 0, harq_bits(cell));
    append_bits(dci, second_gap ? 1 : 0, 1);
    append_bits(dci, redundancy_version, 2);
    append_bits(dci, column, 2);
    dci.resize(dci_bits(cell, false));
    return dci;
}

std::optional<grant>
grant::unpack(span<const std::uint8_t> dci, const cell_format& cell, int sfn)
{
    if (length(dci) == dci_bits(cell, true))
        return unpack_1c(dsp::bit_reader(dci), cell.n_rb(), sfn);
    return unpack_1a(dsp::bit_reader(dci), cell);
}

std::vector<int> grant::physical_rbs(int n_rb, int slot) const
{
    std::vector<int> blocks(rbs);
    std::iota(blocks.begin(), blocks.end(), first_rb);
    if (!distributed)
        return blocks;

    const int unit = interleaving_unit(n_rb, second_gap);
    const int gap = row_of(n_rb).gaps[second_gap ? 1 : 0];
    const std::vector<int> places = interleaved_places(unit, row_of(n_rb).group_rbs);
    for (int& block : blocks) {
        const int place = (places[block % unit] + slot * unit / 2) % unit;
        block = block / unit * unit + place + (place < unit / 2 ? 0 : gap - unit / 2);
    }
    std::sort(blocks.begin(), blocks.end());
    return blocks;
}

} // namespace gr::cellsync::lte
