// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sib1/grant.h"

#include "dsp/bits.h"
#include "standards/nr/coding/ldpc.h"
#include "standards/nr/coding/tables.h"

namespace gr::cellsync::nr {

namespace {

constexpr int reserved_bits = 15;

/// TS 38.214 table 5.1.3.1-1, as far as QPSK goes; over 1024.
constexpr std::array code_rates{ 120, 157, 193, 251, 308, 379, 449, 526, 602, 679 };

struct time_allocation {
    std::array<int, 2> first; ///< when the MIB puts the first DM-RS in symbol 2, or in 3
    std::array<int, 2> count;
    bool is_type_a;
    std::array<int, 2> later_pilots; ///< 0 for none
};

/// TS 38.214 table 5.1.2.1.1-2, with TS 38.211 table 7.4.1.1.2-3.
constexpr std::array<time_allocation, 16> time_rows{ {
    { { 2, 3 }, { 12, 11 }, true, { 7, 11 } },
    { { 2, 3 }, { 10, 9 }, true, { 6, 9 } },
    { { 2, 3 }, { 9, 8 }, true, { 6, 9 } },
    { { 2, 3 }, { 7, 6 }, true, { 7 } },
    { { 2, 3 }, { 5, 4 }, true, {} },
    { { 9, 10 }, { 4, 4 }, false, {} },
    { { 4, 6 }, { 4, 4 }, false, {} },
    { { 5, 5 }, { 7, 7 }, false, { 9 } },
    { { 5, 5 }, { 2, 2 }, false, {} },
    { { 9, 9 }, { 2, 2 }, false, {} },
    { { 12, 12 }, { 2, 2 }, false, {} },
    { { 1, 1 }, { 13, 13 }, true, { 7, 11 } },
    { { 1, 1 }, { 6, 6 }, true, {} },
    { { 2, 2 }, { 4, 4 }, true, {} },
    { { 4, 4 }, { 7, 7 }, false, { 8 } },
    { { 8, 8 }, { 4, 4 }, false, {} },
} };

int riv_bits(const coreset& area)
{
    return area.n_rb == 24 ? 9 : area.n_rb == 48 ? 11 : 13;
}

} // namespace

int grant::bit_count(const coreset& area) { return riv_bits(area) + 13 + reserved_bits; }

bit_vector grant::bits(const coreset& area) const
{
    const int n = area.n_rb;
    bit_vector all;
    dsp::append_bits(all,
                     rb_count - 1 <= n / 2 ? n * (rb_count - 1) + first_rb
                                           : n * (n - rb_count + 1) + n - 1 - first_rb,
                     riv_bits(area));
    dsp::append_bits(all, time_row, 4);
    dsp::append_bits(all, is_interleaved ? 1 : 0, 1);
    dsp::append_bits(all, mcs, 5);
    dsp::append_bits(all, rv, 2);
    dsp::append_bits(all, 0, 1 + reserved_bits);
    return all;
}

std::optional<grant> grant::from_bits(span<const std::uint8_t> bits, const coreset& area)
{
    const int n = area.n_rb;
    dsp::bit_reader reader(bits);
    const int riv = reader.read(riv_bits(area));
    grant read{ riv % n, riv / n + 1 };
    if (read.first_rb + read.rb_count > n)
        read = { n - 1 - read.first_rb, n + 2 - read.rb_count };
    read.time_row = reader.read(4);
    read.is_interleaved = reader.read_flag();
    read.mcs = reader.read(5);
    read.rv = reader.read(2);
    if (reader.read_flag() || riv >= n * (n + 1) / 2 || read.mcs >= length(code_rates) ||
        read.block_bits(area) == 0)
        return std::nullopt;
    return read;
}

std::vector<int> grant::blocks(const coreset& area) const
{
    std::vector<int> physical;
    for (int rb = first_rb; rb < first_rb + rb_count; ++rb) {
        const int pair = rb / 2; // TS 38.211 7.3.1.6
        physical.push_back(
            is_interleaved ? pair % 2 * (area.n_rb / 2) + pair / 2 * 2 + rb % 2 : rb);
    }
    return physical;
}

std::vector<int> grant::pilot_symbols(const coreset& area) const
{
    const time_allocation& row = time_rows[time_row];
    std::vector<int> symbols{ row.is_type_a ? area.first_dmrs_symbol
                                            : row.first[area.first_dmrs_symbol - 2] };
    for (const int symbol : row.later_pilots)
        if (symbol > 0)
            symbols.push_back(symbol);
    return symbols;
}

std::vector<int> grant::data_symbols(const coreset& area) const
{
    const int first = time_rows[time_row].first[area.first_dmrs_symbol - 2];
    const int count = time_rows[time_row].count[area.first_dmrs_symbol - 2];
    const std::vector<int> pilots = pilot_symbols(area);
    std::vector<int> symbols;
    for (int symbol = first; symbol < first + count; ++symbol)
        if (count == 2 || std::count(pilots.begin(), pilots.end(), symbol) == 0)
            symbols.push_back(symbol);
    return symbols;
}

int grant::block_bits(const coreset& area) const
{
    const bool is_short = time_rows[time_row].count[0] == 2;
    const int per_rb = subcarriers_per_rb * length(data_symbols(area)) -
                       (is_short ? subcarriers_per_rb / 2 : 0);
    const int bits = 2 * per_rb * rb_count * code_rates[mcs] / 1024;
    if (bits > ldpc_code::largest_block)
        return 0;
    int step = 8; // TS 38.214 5.1.3.2
    while (128 * step <= bits)
        step *= 2;
    return *std::lower_bound(tables::transport_block_sizes.begin(),
                             tables::transport_block_sizes.end(),
                             bits / step * step);
}

} // namespace gr::cellsync::nr
