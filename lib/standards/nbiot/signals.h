// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nbiot/frame.h"

/// The signals that every cell sends: TS 36.211 10.2.6 and 10.2.7.
namespace gr::cellsync::nbiot {

constexpr int npss_subcarriers = 11; // the lowest

/// The sign of each of the NPSS's symbols: table 10.2.7.1.1-1.
constexpr std::array<float, sync_symbols> npss_cover{
    1, 1, 1, 1, -1, -1, 1, 1, 1, -1, 1
};

/// What each of its symbols holds, but for that sign.
const std::array<sample, subcarriers>& npss_symbol();

constexpr int nsss_length = sync_symbols * subcarriers;
constexpr int nsss_roots = 126;
constexpr int nsss_masks = cell_ids / nsss_roots;
constexpr int nsss_shifts = nsss_period / 2;
using nsss_values = std::array<sample, nsss_length>;

// The factors of element n of an NSSS.
sample nsss_root(int root, int n);
float nsss_mask(int mask, int n);
sample nsss_shift(int shift, int n);

/// `frame` is even.
nsss_values nsss(int id, int frame);

/// The narrowband reference signal of one cell.
class nrs
{
public:
    static constexpr int per_slot = 4; // of one port, one on every third subcarrier
    static constexpr int spacing = subcarriers / per_slot;
    static constexpr int first_symbol = 5; // of the two in each slot

    struct pilot {
        int element;
        sample value;
    };

    explicit nrs(int id);

    /// `slot` is 0 to 19, and `index` counts the pilots from the lowest subcarrier up.
    pilot at(int port, int slot, int index) const;

    /// Writes what `port`, of `ports`, sends on the pilots of all of them.
    void write(int ports, int port, int subframe, subframe_grid& grid) const;

    /// Whether one of the first `ports` ports has a pilot there.
    static bool occupies(int id, int ports, int symbol, int subcarrier);

private:
    int d_id;
    /// By slot, symbol, and half of the carrier.
    std::array<std::array<std::array<sample, 2>, 2>, eutra::slots_per_frame> d_values;
};

/// How sure a receiver can be that a subframe has the NRS, before it has read SIB1-NB.
enum class pilot_chance {
    always,
    unless_in_band,
    usually,
    never ///< it has the NPSS or the NSSS
};

/// `subframe` counts from the start of an even frame.
pilot_chance chance_of_pilots(int subframe);

/// Whether a host with that many ports has a CRS there.
bool is_host_pilot(int id, int crs_ports, int symbol, int subcarrier);

} // namespace gr::cellsync::nbiot
