// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/pbch/mib.h"

namespace gr::cellsync::nr {

/// CORESET#0, and when it is used: TS 38.213 13. All of SIB1 lies within its resource
/// blocks, whose subcarriers are numbered from 0 here.
struct coreset {
    numerology spacing;
    int n_rb;
    int symbols;
    double lowest_hz; ///< subcarrier 0, from the centre of the SS/PBCH block
    int search_space;
    int first_dmrs_symbol; ///< of a PDSCH of mapping type A

    int subcarriers() const { return subcarriers_per_rb * n_rb; }
    /// The frequency of the subcarrier in the middle, from the centre of the block.
    double middle_hz() const
    {
        return lowest_hz + spacing.spacing_hz() * subcarriers() / 2;
    }
    /// The width about the centre of the block that holds it.
    double span_hz() const
    {
        return 2 * std::abs(middle_hz()) + spacing.spacing_hz() * (subcarriers() + 1);
    }

    /// The first of the two slots in which a beam's grant may lie, from an even frame.
    int first_slot(int beam) const;
    int first_symbol(int beam) const;
};

/// Those that a MIB can mean: none when the cell has no SIB1, or its index is reserved.
/// Bands n79 and n104 have tables of their own, which `frequency_hz` puts first.
std::vector<coreset>
coresets_of(const mib& fields, const numerology& block_spacing, double frequency_hz);

/// The DM-RS of a symbol, from pilot 0 up, for PDCCH and PDSCH alike: TS 38.211 7.4.1.1.1
/// and 7.4.1.3.1.
buffer<sample> symbol_pilots(int pci, int slot, int symbol, int count);

/// The resource elements of one slot, within a coreset's resource blocks.
class slot_grid
{
public:
    explicit slot_grid(const coreset& area)
        : d_width(area.subcarriers()), d_values(symbols_per_slot * d_width)
    {
    }

    span<sample> symbol(std::size_t index)
    {
        return { &d_values[index * d_width], d_width };
    }
    span<const sample> symbol(std::size_t index) const
    {
        return { &d_values[index * d_width], d_width };
    }

private:
    std::size_t d_width;
    buffer<sample> d_values;
};

} // namespace gr::cellsync::nr
