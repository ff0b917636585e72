// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/bch/bch_reader.h"

#include "standards/wcdma/pccpch.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr int block_symbols = utra::frames_per_block * frame_symbols;

// The code makes up for a quarter of a block that lies outside the input.
constexpr int most_missing_symbols = block_symbols / 4;

// The best path through noise contradicts 4 to 6 % of the weight of a whole block's bits,
// and less of a block with missing ones.
constexpr double certain_contradiction = 0.025;

int missing_symbols(symbol_run symbols, int frame)
{
    const int first = frame * frame_symbols;
    return std::max(0, symbols.first - first) +
           std::max(0, first + block_symbols - symbols.end());
}

} // namespace

std::vector<bch_reader::block> bch_reader::read(span<const sample> values,
                                                symbol_run symbols)
{
    // Blocks begin in every second frame, and the first to decode shows in which.
    std::vector<block> blocks;
    for (int frame = symbols.first / frame_symbols - 1;
         frame * frame_symbols < symbols.end();
         ++frame) {
        const bool out_of_turn =
            !blocks.empty() && blocks.back().certain &&
            (frame - blocks.back().frame) % utra::frames_per_block != 0;
        if (out_of_turn || missing_symbols(symbols, frame) > most_missing_symbols)
            continue;
        if (auto decoded = decode(values, symbols, frame))
            blocks.push_back(std::move(*decoded));
    }
    return blocks;
}

std::optional<bch_reader::block>
bch_reader::decode(span<const sample> values, symbol_run symbols, int frame)
{
    const std::vector<int>& order = bch_air_order();
    d_soft.assign(order.size(), 0);
    for (int bit = 0; bit < length(order); ++bit) {
        const int index = frame * frame_symbols + symbol_of_bit(bit) - symbols.first;
        if (index >= 0 && index < symbols.count)
            d_soft[order[bit]] =
                bit % 2 == 0 ? values[index].real() : values[index].imag();
    }
    block decoded{ frame, {}, false };
    if (!d_code.decode(d_soft, decoded.bits))
        return std::nullopt;

    const bit_vector coded = d_code.encode(decoded.bits);
    double weight = 0;
    double contradicted = 0;
    for (std::size_t bit = 0; bit < coded.size(); ++bit) {
        weight += std::abs(d_soft[bit]);
        contradicted += std::max(0.0F, coded[bit] != 0 ? d_soft[bit] : -d_soft[bit]);
    }
    const double spare = 1 - static_cast<double>(missing_symbols(symbols, frame)) /
                                 (most_missing_symbols + 1);
    decoded.certain = contradicted < certain_contradiction * spare * weight;
    return decoded;
}

} // namespace gr::cellsync::wcdma
