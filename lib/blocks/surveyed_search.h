// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/pacing/paced_searcher.h"

#include <gr_cellsync/survey.h>

namespace gr::cellsync {

/// A paced search whose cells get their time and place from a survey. One thread feeds
/// it, and any may ask for results.
class surveyed_search
{
public:
    /// They may be called on the searching thread.
    struct listeners {
        searcher::listener on_update;
        searcher::listener on_row; ///< of a series
        std::function<void(const std::string&)> on_note;
    };

    /// Throws std::invalid_argument for options that cannot be met.
    surveyed_search(const search_options& options,
                    const survey_options& extras,
                    listeners told);

    /// Before the first samples; a recording unless this says otherwise.
    void set_source(source_kind source);

    /// Ends the survey so far, and begins another.
    void set_survey(const survey_options& extras);

    /// As a searcher's, and then stops searching until the next call if it throws.
    void restart(const search_options& options, double lost_s);

    /// `radio_time_s` is that of the first sample by the radio's clock, if it has said.
    void take(span<const sample> in, bool is_stale, std::optional<double> radio_time_s);

    /// Searches what is buffered, and tells what was left out.
    void flush();

    std::vector<cell> cells() const;
    std::shared_ptr<const paced_searcher> engine() const
    {
        return std::atomic_load(&d_searcher);
    }

private:
    std::shared_ptr<survey> surveyor() const { return std::atomic_load(&d_survey); }
    void tell_notes(std::vector<std::string> lines = {});

    listeners d_told;
    search_options d_options;
    std::shared_ptr<survey> d_survey;
    std::atomic<bool> d_has_date{ false };
    std::vector<std::string> d_told_notes;
    bool d_is_searching = true;
    double d_now_s = 0;
    double d_next_report_s;
    std::shared_ptr<paced_searcher> d_searcher; ///< last, as its thread uses the rest
};

} // namespace gr::cellsync
