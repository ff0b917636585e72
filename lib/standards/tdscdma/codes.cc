// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/codes.h"

#include "standards/tdscdma/code_tables.h"

#include <bitset>

namespace gr::cellsync::tdscdma {

namespace {

/// Chip `index`, from 0, of a code whose bit there is the lowest of `bits`.
sample chip(std::uint64_t bits, int index, rotation sense)
{
    const int turns = sense == rotation::forward ? index + 1 : -index - 1;
    return quarter_turns((bits & 1U) != 0 ? turns : turns + 2);
}

} // namespace

sample quarter_turns(int count)
{
    static constexpr std::array<sample, 4> powers{
        { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }
    };
    return powers[static_cast<unsigned>(count) % 4];
}

sync_chips sync_dl(int group, rotation sense)
{
    sync_chips chips;
    for (int i = 0; i < length(chips); ++i)
        chips[i] = chip(sync_dl_bits[group] >> (63 - i), i, sense);
    return chips;
}

midamble_chips midamble(int id, int shift, rotation sense)
{
    const int first =
        (midamble_shifts - 1 - shift) * basic_midamble_chips / midamble_shifts;
    midamble_chips chips;
    for (int n = 0; n < length(chips); ++n) {
        const int i = (first + n) % basic_midamble_chips;
        chips[n] = chip(basic_midamble_bits[id][i / 64] >> (63 - i % 64), i, sense);
    }
    return chips;
}

symbol_chips spreading_code(int id, int code, rotation sense)
{
    // In the code tree, the lowest bit of the number signs the halves of the symbol.
    unsigned mirrored = 0;
    for (int bit = 0; bit < 4; ++bit)
        mirrored |= ((static_cast<unsigned>(code) >> bit) & 1U) << (3 - bit);

    symbol_chips chips;
    for (int i = 0; i < length(chips); ++i) {
        const std::size_t flips = std::bitset<4>(mirrored & i).count();
        chips[i] = chip((scrambling_bits[id] >> (15 - i)) ^ flips, i, sense);
    }
    return chips;
}

} // namespace gr::cellsync::tdscdma
