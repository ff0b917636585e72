// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/control_region.h"

#include "phy/eutra/control_coding.h"
#include "phy/eutra/crs.h"

#include <array>

namespace gr::cellsync::lte {

namespace {

// A resource-element group is named by its symbol and its lowest subcarrier.
using group = element;

constexpr int elements_per_group = 4;
constexpr int common_cces = 16; // TS 36.213 9.1.1
constexpr int phich_parts = 3;

/// A group spans 6 subcarriers in a symbol with pilots, and leaves room for two ports'.
int group_width(const cell_format& cell, int symbol)
{
    const int port = cell.ports == most_ports && symbol == 1 ? 2 : 0;
    return crs_subcarrier(cell.pci, cell.layout, port, 0, symbol) >= 0
               ? pilot_spacing
               : elements_per_group;
}

void append_elements(const cell_format& cell, group at, std::vector<element>& elements)
{
    const int width = group_width(cell, at.symbol);
    for (int k = at.subcarrier; k < at.subcarrier + width; ++k)
        if (width == elements_per_group || k % 3 != cell.pci % 3)
            elements.push_back({ at.symbol, k });
}

std::array<int, 4> pcfich_subcarriers(const cell_format& cell)
{
    std::array<int, 4> lowest{};
    for (int i = 0; i < length(lowest); ++i)
        lowest[i] = (cell.pci + i * cell.n_rb() / 2) % (2 * cell.n_rb()) * pilot_spacing;
    return lowest;
}

int phich_units(const cell_format& cell)
{
    const int sixths = std::array{ 1, 3, 6, 12 }[cell.fields.phich_resource];
    return (sixths * cell.n_rb() + 47) / 48;
}

/// The groups that PCFICH and PHICH leave, by subcarrier and then symbol.
std::vector<group> free_groups(const cell_format& cell, int symbols, int units)
{
    const auto pcfich = pcfich_subcarriers(cell);
    std::vector<std::vector<int>> by_symbol(symbols);
    for (int symbol = 0; symbol < symbols; ++symbol)
        for (int k = 0, width = group_width(cell, symbol); k < cell.subcarriers();
             k += width)
            if (symbol > 0 || std::count(pcfich.begin(), pcfich.end(), k) == 0)
                by_symbol[symbol].push_back(k);

    constexpr int taken = -1;
    for (int unit = 0; unit < units; ++unit)
        for (int part = 0; part < phich_parts; ++part) {
            std::vector<int>& row = by_symbol[cell.fields.phich_extended ? part : 0];
            const int count = length(row);
            const int shift = cell.pci * count / length(by_symbol[0]);
            row[(shift + unit + part * count / phich_parts) % count] = taken;
        }

    std::vector<group> groups;
    for (int symbol = 0; symbol < symbols; ++symbol) {
        const int before = length(groups);
        for (const int k : by_symbol[symbol])
            if (k != taken)
                groups.push_back({ symbol, k });
        std::inplace_merge(groups.begin(),
                           groups.begin() + before,
                           groups.end(),
                           [](group a, group b) { return a.subcarrier < b.subcarrier; });
    }
    return groups;
}

} // namespace

std::vector<element> control_region::common_space(const cell_format& cell) const
{
    const int units = phich_factor * phich_units(cell);
    if (cell.fields.phich_extended && units > 0 && symbols(cell) < phich_parts)
        return {};
    const std::vector<group> groups = free_groups(cell, symbols(cell), units);
    const int count = length(groups);
    const std::vector<int> order = subblock_order(count);

    constexpr int groups_per_cce = elements_per_cce / elements_per_group;
    const int wanted = std::min(count / groups_per_cce, common_cces) * groups_per_cce;
    std::vector<group> by_quadruplet(wanted);
    for (int i = 0; i < count; ++i)
        if (const int quadruplet = order[(i + cell.pci) % count]; quadruplet < wanted)
            by_quadruplet[quadruplet] = groups[i];

    std::vector<element> elements;
    for (const group at : by_quadruplet)
        append_elements(cell, at, elements);
    return elements;
}

std::vector<element> pcfich_elements(const cell_format& cell)
{
    std::vector<element> elements;
    for (const int k : pcfich_subcarriers(cell))
        append_elements(cell, { 0, k }, elements);
    return elements;
}

} // namespace gr::cellsync::lte
