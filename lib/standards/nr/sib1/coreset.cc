// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sib1/coreset.h"

#include "dsp/gold.h"

namespace gr::cellsync::nr {

namespace {

struct coreset_row {
    int n_rb; ///< 0 for a reserved index
    int symbols;
    int offset_rb;
};

struct coreset_table {
    int block_scs_khz;
    int common_scs_khz;
    bool is_for_wide_channels;
    std::array<coreset_row, 16> rows;
};

// clang-format off
constexpr coreset_table tables[]{
    { 15, 15, false, {{ // 13-1
        {24,2,0}, {24,2,2}, {24,2,4}, {24,3,0}, {24,3,2}, {24,3,4}, {48,1,12},
        {48,1,16}, {48,2,12}, {48,2,16}, {48,3,12}, {48,3,16}, {96,1,38}, {96,2,38},
        {96,3,38} }} },
    { 15, 30, false, {{ // 13-2
        {24,2,5}, {24,2,6}, {24,2,7}, {24,2,8}, {24,3,5}, {24,3,6}, {24,3,7},
        {24,3,8}, {48,1,18}, {48,1,20}, {48,2,18}, {48,2,20}, {48,3,18}, {48,3,20} }} },
    { 30, 15, false, {{ // 13-3
        {48,1,2}, {48,1,6}, {48,2,2}, {48,2,6}, {48,3,2}, {48,3,6}, {96,1,28},
        {96,2,28}, {96,3,28} }} },
    { 30, 30, false, {{ // 13-4
        {24,2,0}, {24,2,1}, {24,2,2}, {24,2,3}, {24,2,4}, {24,3,0}, {24,3,1},
        {24,3,2}, {24,3,3}, {24,3,4}, {48,1,12}, {48,1,14}, {48,1,16}, {48,2,12},
        {48,2,14}, {48,2,16} }} },
    { 30, 15, true, {{ // 13-5
        {48,1,4}, {48,2,4}, {48,3,4}, {96,1,0}, {96,1,56}, {96,2,0}, {96,2,56},
        {96,3,0}, {96,3,56} }} },
    { 30, 30, true, {{ // 13-6
        {24,2,0}, {24,2,4}, {24,3,0}, {24,3,4}, {48,1,0}, {48,1,28}, {48,2,0},
        {48,2,28}, {48,3,0}, {48,3,28} }} },
};
// clang-format on

constexpr double lowest_wide_channel_hz = 4.4e9;

// Table 13-11: O; 2 M; and the first symbol where M is not a half.
constexpr std::array offsets_ms{ 0, 0, 2, 2, 5, 5, 7, 7, 0, 5, 0, 0, 2, 2, 5, 5 };
constexpr std::array half_slots_per_beam{
    2, 1, 2, 1, 2, 1, 2, 1, 4, 4, 2, 2, 2, 2, 2, 2
};
constexpr std::array first_symbols{ 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 1, 2, 1, 2 };

} // namespace

int coreset::first_slot(int beam) const
{
    return offsets_ms[search_space] * spacing.slots_per_ms() +
           beam * half_slots_per_beam[search_space] / 2;
}

int coreset::first_symbol(int beam) const
{
    return half_slots_per_beam[search_space] == 1 ? beam % 2 * symbols
                                                  : first_symbols[search_space];
}

std::vector<coreset>
coresets_of(const mib& fields, const numerology& block_spacing, double frequency_hz)
{
    const numerology spacing(fields.common_scs_khz());
    std::vector<coreset> found;
    for (const coreset_table& table : tables) {
        const coreset_row& row = table.rows[fields.get(mib::coreset0)];
        if (table.block_scs_khz != block_spacing.scs_khz() ||
            table.common_scs_khz != spacing.scs_khz() ||
            (table.is_for_wide_channels && frequency_hz < lowest_wide_channel_hz) ||
            row.n_rb == 0 || fields.k_ssb() >= mib::k_ssb_without_sib1)
            continue;
        const double lowest_hz =
            -block_centre * block_spacing.spacing_hz() - 15e3 * fields.k_ssb() -
            subcarriers_per_rb * row.offset_rb * spacing.spacing_hz();
        found.insert(found.begin(),
                     { spacing,
                       row.n_rb,
                       row.symbols,
                       lowest_hz,
                       fields.get(mib::search_space0),
                       2 + fields.get(mib::dmrs_position) });
    }
    return found;
}

buffer<sample> symbol_pilots(int pci, int slot, int symbol, int count)
{
    const std::uint32_t time = symbols_per_slot * slot + symbol + 1;
    dsp::gold_sequence sequence((((time * (2 * pci + 1)) << 17) + 2 * pci) & 0x7FFFFFFFU);
    buffer<sample> pilots(count);
    for (sample& pilot : pilots)
        pilot = sequence.next_qpsk();
    return pilots;
}

} // namespace gr::cellsync::nr
