// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

#include <map>

namespace gr::cellsync {

/// Whether two records state different operators, areas or identities.
bool contradict(const cell& a, const cell& b);

/// Whether `a` is the better one to say where a cell is strongest: one with a place is.
bool is_better_spot(const cell& a, const cell& b);

/// Makes one record of several of a cell. Each weighs as long as it was seen.
class cell_sum
{
public:
    void add(const cell& row);

    /// Whether a row may be of this cell.
    bool takes(const cell& row) const;

    cell total() const;

    const cell& last() const { return d_last; }

private:
    struct mean {
        double sum = 0;
        double weight = 0;

        void add(double value, double its_weight)
        {
            sum += value * its_weight;
            weight += its_weight;
        }
        double value() const { return sum / weight; }
    };

    void describe(const cell& row);
    void measure(const cell& row);

    cell d_record; ///< all that has been said of it
    cell d_last;
    cell d_timing;
    cell d_strongest;
    bool d_is_empty = true;
    bool d_has_one_file = true;
    mean d_power;
    mean d_offset_hz;
    mean d_fine_ppm; ///< from a known channel
    mean d_coarse_ppm;
    std::map<std::size_t, mean> d_levels; ///< by their place in fields_of()
    std::map<int, mean> d_beams;
};

/// Of those that take the row, the nearest to it in level; or else a new one.
cell_sum& sum_for(const cell& row, std::vector<cell_sum>& sums);

/// Throws std::invalid_argument past a limit that keeps the matching of a log quick.
void require_few_of_one_id(std::size_t cells);

} // namespace gr::cellsync
