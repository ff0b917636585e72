// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/misplaced_beams.h"

#include <map>
#include <utility>

namespace gr::cellsync::nr {

namespace {

bool is_one_cell(const numerology& spacing, const found_cell& a, const found_cell& b)
{
    const double apart_s = (b.position - a.position) / spacing.rate_hz() / a.stretch();
    const std::vector<int>& own = *a.record->beams;
    const std::vector<int>& others = *b.record->beams;
    return a.key().matches(b.key()) &&
           a.fields.later(2 * std::lround(apart_s / frame_s)).payload ==
               b.fields.payload &&
           std::abs(std::remainder(apart_s, frame_s / spacing.slots_per_frame())) *
                   spacing.rate_hz() <
               prefix_samples &&
           std::find_first_of(own.begin(), own.end(), others.begin(), others.end()) ==
               own.end();
}

void add_beams(const cell& other, cell& record)
{
    std::multimap<double, int, std::greater<>> by_level;
    for (const cell* each : { &std::as_const(record), &other })
        for (std::size_t n = 0; n < each->beams->size(); ++n)
            by_level.emplace((*each->beam_rsrp_dbfs)[n], (*each->beams)[n]);
    record.beams->clear();
    record.beam_rsrp_dbfs->clear();
    for (const auto& [level, index] : by_level) {
        record.beams->push_back(index);
        record.beam_rsrp_dbfs->push_back(level);
    }
    if (other.power_dbfs > record.power_dbfs) {
        record.power_dbfs = other.power_dbfs;
        for (const auto level : { &cell::rsrp_dbfs, &cell::rsrq_db, &cell::snr_db })
            record.*level = other.*level;
    }
}

int lowest_beam(const found_cell& found)
{
    return *std::min_element(found.record->beams->begin(), found.record->beams->end());
}

} // namespace

void join_misplaced_beams(const numerology& spacing, std::vector<found_cell>& cells)
{
    std::vector<found_cell> joined;
    for (found_cell& found : cells) {
        const auto same =
            std::find_if(joined.begin(), joined.end(), [&](const found_cell& each) {
                return is_one_cell(spacing, each, found);
            });
        if (same == joined.end()) {
            joined.push_back(std::move(found));
            continue;
        }
        if (lowest_beam(found) < lowest_beam(*same))
            std::swap(found, *same);
        add_beams(*found.record, *same->record);
    }
    cells = std::move(joined);
}

} // namespace gr::cellsync::nr
