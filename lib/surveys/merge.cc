// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/survey.h>

#include "search/cells/latest_cells.h"
#include "surveys/cell_sum.h"
#include "surveys/log_reader.h"

namespace gr::cellsync {

namespace {

/// The rows of one standard and id.
class namesakes
{
public:
    void add(const cell& row)
    {
        cell_sum& sum = sum_for(row, d_sums);
        require_few_of_one_id(d_sums.size());
        d_before_last.resize(d_sums.size());
        cell_sum& before = d_before_last[&sum - d_sums.data()];
        if (is_update(row, sum.last()))
            sum = before;
        before = sum;
        sum.add(row);
    }

    const std::vector<cell_sum>& sums() const { return d_sums; }

private:
    /// Each row of --follow holds all those before it.
    static bool is_update(const cell& row, const cell& last)
    {
        return row.file == last.file && row.first_seen_s == last.first_seen_s &&
               row.last_seen_s > last.last_seen_s && row.frame_start == last.frame_start;
    }

    std::vector<cell_sum> d_sums;
    std::vector<cell_sum> d_before_last;
};

} // namespace

log_rows read_log(const std::string& path)
{
    log_rows read;
    read_log_file(path, log_fields::all, read.notes, [&](const cell& row) {
        read.rows.push_back(row);
    });
    return read;
}

log_rows merge_logs(const std::vector<std::string>& paths)
{
    log_rows merged;
    std::map<std::pair<std::string, int>, namesakes> cells;
    for (const std::string& path : paths)
        read_log_file(path, log_fields::all, merged.notes, [&](const cell& row) {
            cells[{ row.standard, row.id }].add(row);
        });
    for (const auto& each : cells)
        for (const cell_sum& sum : each.second.sums())
            merged.rows.push_back(sum.total());
    sort_strongest_first(merged.rows);
    return merged;
}

} // namespace gr::cellsync
