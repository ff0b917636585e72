// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/coding/ldpc.h"

#include "dsp/bits.h"
#include "dsp/vectorised.h"
#include "standards/nr/coding/tables.h"

#include <cmath>

namespace gr::cellsync::nr {

namespace {

constexpr int crc_bits = 16;
constexpr int largest_lifting = 384;
constexpr int most_rounds = 40;
constexpr float min_sum_scale = 0.8F;
constexpr float certain = 1e15F;

/// One row of min-sum. `beliefs` has a run of `lifting` values for each of the row's
/// edges, and `messages` what the row last told them; both are brought up to date.
CELLSYNC_VECTORISED void
update_row(span<float> beliefs, float* messages, std::size_t lifting)
{
    std::array<float, largest_lifting> least;
    std::array<float, largest_lifting> second;
    std::array<float, largest_lifting> sign;
    std::fill_n(least.begin(), lifting, certain);
    std::fill_n(second.begin(), lifting, certain);
    std::fill_n(sign.begin(), lifting, min_sum_scale);
    for (std::size_t first = 0; first < beliefs.size(); first += lifting)
#pragma omp simd
        for (std::size_t z = 0; z < lifting; ++z) {
            const float value = beliefs[first + z] -= messages[first + z];
            const float size = std::abs(value);
            const float larger = size > least[z] ? size : least[z];
            second[z] = larger < second[z] ? larger : second[z];
            least[z] = size < least[z] ? size : least[z];
            sign[z] *= std::copysign(1.0F, value);
        }
    for (std::size_t first = 0; first < beliefs.size(); first += lifting)
#pragma omp simd
        for (std::size_t z = 0; z < lifting; ++z) {
            const float value = beliefs[first + z];
            const float lowest = least[z];
            const float next = second[z];
            const float others = std::abs(value) == lowest ? next : lowest;
            messages[first + z] = sign[z] * std::copysign(others, value);
            beliefs[first + z] = value + messages[first + z];
        }
}

} // namespace

ldpc_code::ldpc_code(int block_bits)
    : d_block_bits(block_bits), d_filler_start(block_bits + crc_bits)
{
    const int bits = d_filler_start;
    const int used_columns = bits > 640 ? 10 : bits > 560 ? 9 : bits > 192 ? 8 : 6;
    constexpr std::array bases{ 2, 3, 5, 7, 9, 11, 13, 15 }; // table 5.3.2-1
    int set = 0;
    for (int each = 0; each < length(bases); ++each) {
        int lifting = bases[each];
        while (used_columns * lifting < bits)
            lifting *= 2;
        if (each == 0 || lifting < d_lifting) {
            d_lifting = lifting;
            set = each;
        }
    }
    d_rows.resize(columns - data_columns);
    for (const tables::ldpc_entry& entry : tables::ldpc_base_graph_2)
        d_rows[entry.row].push_back(
            { entry.column * d_lifting, entry.shifts[set] % d_lifting });
}

void ldpc_code::add_row(int row,
                        int end_column,
                        const bit_vector& word,
                        span<std::uint8_t> sums) const
{
    for (const edge& each : d_rows[row])
        for (int z = 0; z < d_lifting && each.start < end_column * d_lifting; ++z)
            sums[z] ^= word[each.start + (z + each.shift) % d_lifting];
}

bit_vector ldpc_code::encode(span<const std::uint8_t> block) const
{
    bit_vector word(block.begin(), block.end());
    dsp::append_bits(word, dsp::crc16(block), crc_bits);
    word.resize(size());
    const auto column = [&](std::size_t index) {
        return span<std::uint8_t>(word).part(index * d_lifting, d_lifting);
    };

    // In the sum of the core's rows, every parity column cancels but one of the first.
    const auto first_parity = column(data_columns);
    for (int row = 0; row < core_rows; ++row)
        add_row(row, data_columns, word, first_parity);
    for (const edge& each : d_rows[2])
        if (each.start == data_columns * d_lifting)
            std::rotate(first_parity.begin(),
                        first_parity.end() - each.shift,
                        first_parity.end());

    for (int row = 0; row < length(d_rows); ++row)
        if (row != core_rows - 1) {
            const int next = data_columns + row + (row < core_rows ? 1 : 0);
            add_row(row, next, word, column(next));
        }
    return word;
}

std::vector<int> ldpc_code::sources(int rv, int sent) const
{
    constexpr int unsent_columns = 2;
    constexpr std::array start_columns{ 0, 13, 25, 43 }; // table 5.4.2.1-2
    std::vector<int> places(sent);
    int place = (unsent_columns + start_columns.at(rv)) * d_lifting;
    for (int n = 0; n < sent; ++n, ++place) {
        if (place == size())
            place = unsent_columns * d_lifting;
        if (place >= d_filler_start && place < data_columns * d_lifting)
            place = data_columns * d_lifting;
        places[2 * n % sent + 2 * n / sent] = place; // first bits, then second bits
    }
    return places;
}

bool ldpc_code::is_consistent(const bit_vector& word) const
{
    if (dsp::crc16(span<const std::uint8_t>(word).first(d_filler_start)) != 0)
        return false;
    bit_vector sums(d_lifting);
    for (int row = 0; row < core_rows && std::count(sums.begin(), sums.end(), 1) == 0;
         ++row)
        add_row(row, columns, word, sums);
    return std::count(sums.begin(), sums.end(), 1) == 0;
}

std::optional<bit_vector> ldpc_code::decode(span<const float> soft) const
{
    const std::size_t lifting = d_lifting;
    buffer<float> beliefs(soft.begin(), soft.end());
    std::fill(&beliefs[d_filler_start], &beliefs[data_columns * lifting], certain);

    // A row whose own parity was never received tells the others nothing.
    std::vector<int> rows;
    for (int row = 0; row < length(d_rows); ++row)
        if (const auto own = soft.part((data_columns + row) * lifting, lifting);
            row < core_rows || std::count(own.begin(), own.end(), 0.0F) < d_lifting)
            rows.push_back(row);

    buffer<float> messages(tables::ldpc_base_graph_2.size() * lifting);
    buffer<float> gathered(data_columns * lifting); // no row has more edges
    bit_vector word((data_columns + core_rows) * lifting);
    for (int round = 0; round < most_rounds; ++round) {
        float* told = messages.data();
        for (const int row : rows) {
            float* end = gathered.data();
            for (const edge& each : d_rows[row]) {
                const float* const column = &beliefs[each.start];
                end =
                    std::rotate_copy(column, column + each.shift, column + lifting, end);
            }
            const span<float> values(gathered.data(), end - gathered.data());
            update_row(values, told, lifting);
            told += values.size();
            const float* from = values.data();
            for (const edge& each : d_rows[row]) {
                std::rotate_copy(from,
                                 from + lifting - each.shift,
                                 from + lifting,
                                 &beliefs[each.start]);
                from += lifting;
            }
        }
        for (std::size_t n = 0; n < word.size(); ++n)
            word[n] = beliefs[n] < 0 ? 1 : 0;
        if (std::count(word.begin(), word.end(), 1) > 0 && is_consistent(word))
            return bit_vector(word.begin(), word.begin() + d_block_bits);
    }
    return std::nullopt;
}

} // namespace gr::cellsync::nr
