// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/signals.h"

#include "phy/eutra/crs.h"

namespace gr::cellsync::nbiot {

namespace {

sample zadoff_chu(int root, int n, int size)
{
    return dsp::phasor(-(root * n * (n + 1) % (2 * size)) / (2.0 * size));
}

/// Which of a slot's two symbols has a port's pilot on that subcarrier, if either has.
int pilot_turn(int id, int port, int subcarrier)
{
    return (subcarrier % eutra::pilot_spacing == id % eutra::pilot_spacing ? 0 : 1) ^
           port;
}

} // namespace

const std::array<sample, subcarriers>& npss_symbol()
{
    static const auto values = [] {
        std::array<sample, subcarriers> made{};
        for (int k = 0; k < npss_subcarriers; ++k)
            made[k] = zadoff_chu(5, k, npss_subcarriers);
        return made;
    }();
    return values;
}

sample nsss_root(int root, int n)
{
    constexpr int size = nsss_length - 1;
    return zadoff_chu(root + 3, n % size, size);
}

float nsss_mask(int mask, int n)
{
    // Table 10.2.7.2.1-1 holds these rows of the Hadamard matrix of order 128.
    constexpr std::array<unsigned, nsss_masks> rows{ 0, 31, 63, 127 };
    return __builtin_parity(rows[mask] & n) != 0 ? -1 : 1;
}

sample nsss_shift(int shift, int n)
{
    constexpr std::array<sample, nsss_shifts> turns{
        { { 1, 0 }, { 0, -1 }, { -1, 0 }, { 0, 1 } }
    };
    return turns[shift * n % nsss_shifts];
}

nsss_values nsss(int id, int frame)
{
    nsss_values values;
    for (int n = 0; n < nsss_length; ++n)
        values[n] = nsss_root(id % nsss_roots, n) * nsss_mask(id / nsss_roots, n) *
                    nsss_shift(dsp::wrap(frame, nsss_period) / 2, n);
    return values;
}

nrs::nrs(int id) : d_id(id)
{
    for (int slot = 0; slot < eutra::slots_per_frame; ++slot)
        for (int turn = 0; turn < 2; ++turn)
            eutra::crs_values(id, {}, slot, first_symbol + turn, d_values[slot][turn]);
}

nrs::pilot nrs::at(int port, int slot, int index) const
{
    const int subcarrier = d_id % spacing + spacing * index;
    const int turn = pilot_turn(d_id, port, subcarrier);
    return { element(slot % 2 * slot_symbols + first_symbol + turn, subcarrier),
             d_values[slot][turn][subcarrier / eutra::pilot_spacing] };
}

void nrs::write(int ports, int port, int subframe, subframe_grid& grid) const
{
    const int first_slot = 2 * dsp::wrap(subframe, subframes);
    for (int owner = 0; owner < ports; ++owner)
        for (int slot = first_slot; slot < first_slot + 2; ++slot)
            for (int index = 0; index < per_slot; ++index) {
                const pilot sent = at(owner, slot, index);
                grid[sent.element] = owner == port ? sent.value : 0;
            }
}

bool nrs::occupies(int id, int ports, int symbol, int subcarrier)
{
    const int turn = symbol % slot_symbols - first_symbol;
    return turn >= 0 && subcarrier % spacing == id % spacing &&
           (ports == most_ports || turn == pilot_turn(id, 0, subcarrier));
}

pilot_chance chance_of_pilots(int subframe)
{
    const int in_pair = dsp::wrap(subframe, 2 * subframes);
    const int number = in_pair % subframes;
    if (number == npss_subframe || in_pair == nsss_subframe)
        return pilot_chance::never;
    if (number == npbch_subframe || number == sib1_subframe || number == nsss_subframe)
        return pilot_chance::always;
    return number == 1 || number == 3 ? pilot_chance::unless_in_band
                                      : pilot_chance::usually;
}

bool is_host_pilot(int id, int crs_ports, int symbol, int subcarrier)
{
    return eutra::is_crs(
        id, {}, crs_ports, symbol / slot_symbols, symbol % slot_symbols, subcarrier);
}

} // namespace gr::cellsync::nbiot
