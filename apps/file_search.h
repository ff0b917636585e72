// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "progress.h"
#include "recordings/recording.h"
#include "results.h"
#include "scan/pacing/paced_searcher.h"

namespace gr::cellsync::app {

/// What the flags ask for, of every file.
struct search_request {
    recording_facts facts;
    search_options search; ///< but for the rate and the centre
    double start_s;
    double duration_s;
    std::optional<std::string> annotations;
    bool overwrite;
    bool verbose;
    bool names_files;
    bool finds_rate;
};

/// Searches files one after the other.
class file_search
{
public:
    file_search(search_request asked, std::size_t files, results& out);

    /// Tells of a fault of this file and returns its status, so that the others still
    /// count. Throws io_failure when results cannot be written.
    exit_status run(const std::string& path);

private:
    bool settle_facts();
    exit_status search(recording& input);
    exit_status feed(recording& input, paced_searcher& finder);
    search_options options_for(const recording& input) const;
    cell with_file(cell record) const;
    void describe(const recording& input) const;
    void show_progress(const paced_progress& now, std::optional<double> length_s);
    void note(const std::string& line) const;

    search_request d_asked;
    std::size_t d_files;
    results& d_out;
    progress d_progress;
    std::size_t d_files_begun = 0;
    std::string d_path;
    recording_facts d_facts; ///< of that file
    bool d_rate_is_nominal = true;
};

} // namespace gr::cellsync::app
