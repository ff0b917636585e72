// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/survey.h>

#include "support/utc.h"
#include "surveys/known_cells.h"
#include "surveys/locator.h"
#include "surveys/series.h"

#include <gr_cellsync/standards.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

namespace gr::cellsync {

class survey::engine
{
public:
    engine(const survey_options& options, listener on_rows)
        : intervals(options.series_s),
          moments(options, notes),
          d_on_rows(std::move(on_rows))
    {
        if (!options.known.empty())
            known.emplace(options.known, notes);
    }

    /// Gives it the time and the place of its middle.
    void locate(cell& record)
    {
        const whereabouts found =
            moments.explained_at((record.first_seen_s + record.last_seen_s) / 2);
        record.utc = found.utc_s ? std::optional(utc_text(*found.utc_s)) : std::nullopt;
        record.latitude = found.latitude;
        record.longitude = found.longitude;
    }

    void give_rows_until(double seconds)
    {
        while (intervals) {
            std::vector<cell> rows = intervals->take_ended(seconds);
            if (rows.empty())
                return;
            for (cell& row : rows) {
                locate(row);
                if (known)
                    known->compare(row);
            }
            if (d_on_rows)
                d_on_rows(rows);
        }
    }

    std::vector<std::string> notes;
    std::optional<series> intervals;
    locator moments;
    std::optional<known_cells> known;
    std::vector<cell> strongest; ///< one sighting of each cell
    std::recursive_mutex mutex;  ///< the listener may call back

private:
    listener d_on_rows;
};

survey::survey(const survey_options& options, listener on_rows)
    : d_engine(std::make_unique<engine>(options, std::move(on_rows)))
{
}

survey::~survey() = default;

void survey::listen(const search_options& tuning)
{
    const std::lock_guard held(d_engine->mutex);
    if (d_engine->known)
        d_engine->known->listen(tuning);
}

void survey::use_clock()
{
    const std::lock_guard held(d_engine->mutex);
    d_engine->moments.use_clock();
}

void survey::mark(double at_s, const whereabouts& stated)
{
    const std::lock_guard held(d_engine->mutex);
    // Snapshots from far apart share no row, however few samples lie between them.
    const std::optional<double> counted_s = at(at_s).utc_s;
    if (d_engine->intervals && counted_s && stated.utc_s &&
        std::abs(*stated.utc_s - *counted_s) >
            std::max(d_engine->intervals->interval_s() / 2, 0.1))
        d_engine->intervals->cut(at_s);
    d_engine->moments.mark(at_s, stated);
}

void survey::hear(const cell& sighting)
{
    const std::lock_guard held(d_engine->mutex);
    if (d_engine->intervals)
        d_engine->intervals->add(sighting);
    cell spot = sighting;
    d_engine->locate(spot);
    std::vector<cell>& all = d_engine->strongest;
    const auto same = std::find_if(
        all.begin(), all.end(), [&](const cell& each) { return same_cell(each, spot); });
    if (same == all.end())
        all.push_back(spot);
    else if (is_better_spot(spot, *same))
        *same = spot;
}

void survey::advance(double now_s)
{
    const std::lock_guard held(d_engine->mutex);
    d_engine->moments.advance(now_s);
}

void survey::settle(double settled_s)
{
    const std::lock_guard held(d_engine->mutex);
    d_engine->give_rows_until(settled_s);
}

void survey::flush() { settle(HUGE_VAL); }

void survey::next_input()
{
    const std::lock_guard held(d_engine->mutex);
    flush();
    d_engine->moments.next_input();
    d_engine->strongest.clear();
    if (d_engine->intervals)
        d_engine->intervals = series(d_engine->intervals->interval_s());
}

cell survey::completed(cell record)
{
    const std::lock_guard held(d_engine->mutex);
    // Its carrier may have been settled otherwise since it was strongest.
    const cell* best = nullptr;
    for (const auto is_alike : { same_cell, same_identity }) {
        for (const cell& spot : d_engine->strongest)
            if (is_alike(spot, record) &&
                (best == nullptr || is_better_spot(spot, *best)))
                best = &spot;
        if (best != nullptr) {
            // An input may have proved to be live only later.
            const auto utc_s = at((best->first_seen_s + best->last_seen_s) / 2).utc_s;
            record.utc = best->utc || !utc_s ? best->utc : utc_text(*utc_s);
            record.latitude = best->latitude;
            record.longitude = best->longitude;
            break;
        }
    }
    if (d_engine->known)
        d_engine->known->compare(record);
    return record;
}

whereabouts survey::at(double seconds) const
{
    const std::lock_guard held(d_engine->mutex);
    return d_engine->moments.at(seconds);
}

std::vector<std::string> survey::take_notes()
{
    const std::lock_guard held(d_engine->mutex);
    return std::exchange(d_engine->notes, {});
}

std::vector<std::string> survey::unheard() const
{
    const std::lock_guard held(d_engine->mutex);
    return d_engine->known ? d_engine->known->unheard() : std::vector<std::string>{};
}

} // namespace gr::cellsync
