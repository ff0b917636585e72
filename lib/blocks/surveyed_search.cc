// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/surveyed_search.h"

#include "support/utc.h"

#include <utility>

namespace gr::cellsync {

namespace {

constexpr double first_report_s = 5; // of the share searched; later ones grow rare

/// Whether a source is live, and so whether the clock gives the time, takes this to tell.
constexpr double longest_doubt_s = 4;

} // namespace

surveyed_search::surveyed_search(const search_options& options,
                                 const survey_options& extras,
                                 listeners told)
    : d_told(std::move(told)), d_options(options), d_next_report_s(first_report_s)
{
    set_survey(extras);
    set_source(source_kind::recorded);
    tell_notes();
}

void surveyed_search::set_source(source_kind source)
{
    paced_searcher::listeners told;
    told.on_update = [this](const cell& update) {
        d_told.on_update(surveyor()->completed(update));
    };
    told.on_sighting = [this](const cell& sighted) { surveyor()->hear(sighted); };
    told.on_progress = [this](const paced_progress& now) {
        if (now.source == source_kind::live && !d_has_date)
            surveyor()->use_clock();
        if (now.source != source_kind::unknown || now.input_s > longest_doubt_s)
            surveyor()->settle(now.settled_s);
    };
    std::atomic_store(&d_searcher,
                      std::make_shared<paced_searcher>(d_options, source, told));
}

void surveyed_search::set_survey(const survey_options& extras)
{
    auto next = std::make_shared<survey>(extras, [this](const std::vector<cell>& rows) {
        std::for_each(rows.begin(), rows.end(), d_told.on_row);
    });
    next->listen(d_options);
    if (const auto last = std::atomic_exchange(&d_survey, next))
        last->flush();
}

void surveyed_search::restart(const search_options& options, double lost_s)
{
    d_options = options;
    d_now_s += lost_s;
    d_is_searching = false;
    d_searcher->restart(options, lost_s);
    d_is_searching = true;
    d_survey->listen(options);
    tell_notes();
}

void surveyed_search::take(span<const sample> in,
                           bool is_stale,
                           std::optional<double> radio_time_s)
{
    if (radio_time_s && is_date(*radio_time_s)) {
        d_has_date = true;
        d_survey->mark(d_now_s, { radio_time_s, {}, {} });
    }
    d_now_s += length(in) / d_options.sample_rate;
    d_survey->advance(d_now_s);
    if (d_is_searching && !is_stale)
        d_searcher->push(in);
    else
        d_searcher->skip(in.size());

    for (const std::string& line : d_survey->take_notes())
        d_told.on_note(line);
    if (d_now_s >= d_next_report_s) {
        d_next_report_s = 4 * d_now_s;
        tell_notes();
    }
}

void surveyed_search::flush()
{
    d_searcher->flush();
    d_survey->flush();
    tell_notes(d_survey->unheard());
}

std::vector<cell> surveyed_search::cells() const
{
    std::vector<cell> records = engine()->cells();
    for (cell& record : records)
        record = surveyor()->completed(record);
    return records;
}

/// Each once.
void surveyed_search::tell_notes(std::vector<std::string> lines)
{
    for (const std::string& line : d_searcher->notes())
        lines.push_back(line);
    lines.push_back(left_out_text(d_searcher->progress()));
    for (const std::string& line : lines)
        if (!line.empty() &&
            std::count(d_told_notes.begin(), d_told_notes.end(), line) == 0)
            d_told.on_note(line);
    d_told_notes = lines;
}

} // namespace gr::cellsync
