// SPDX-License-Identifier: GPL-3.0-or-later
#include "file_search.h"
#include "interrupt.h"
#include "masks.h"
#include "standards/list.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/utc.h"

#include <gr_cellsync/recording_reader.h>

#include <unistd.h>

namespace gr::cellsync::app {

namespace {

constexpr const char* search_usage = R"(Usage: cellsync search FILE... [OPTIONS]

Finds the cells in recordings: raw IQ, SigMF, WAV, NumPy, MATLAB, CSV and more, also
compressed or in archives, or - for standard input.
Frequencies take k, M, G and exponents.

  cellsync search capture.cu8 --rate 2.4M --center 806M --max-offset 150k)";

std::vector<options::flag> search_flags()
{
    std::vector<std::string> standards;
    for (const standard& each : all_standards())
        standards.push_back(each.name);
    std::vector<options::flag> all{
        { "rate",
          "HZ",
          "sample rate, or auto to find it from the cells; by default from the file or "
          "its name" },
        { "format",
          "NAME",
          choices_text(sample_format_names()) +
              "; by default from the file or its name" },
        { "center", "HZ", "centre frequency, to name bands and channels" },
        { "channel",
          "NAME",
          "which channel or variable of a file, from 0; by default each" },
        { "utc",
          "TIME",
          "when the input begins, as 2024-05-01T12:00:00Z, or now; by default from the "
          "file or its name" },
        { "standard",
          "LIST",
          choices_text(standards) +
              ", separated by commas; by default every real standard" },
        { "neighbours", "IDS", "report only these cell ids, separated by commas" },
        { "max-offset",
          "HZ",
          "how far from the centre a carrier may lie; by default anywhere" },
        { "max-ppm", "PPM", "the largest error of the sample clock; by default 120" },
        { "ppm",
          "PPM",
          "the crystal's error, if it is known; with --center it saves time" },
        { "revisit",
          "S",
          "look for new cells once in S seconds and where the spectrum changes, and else "
          "only follow known ones; 0 searches everything, even from a live pipe" },
        { "start", "S", "skip this many seconds" },
        { "duration", "S", "search this many seconds" },
        { "threads", "N", "by default one for each core" },
        { "annotate", "FILE", "write the cells as annotations, to new SigMF metadata" },
        { "force", nullptr, "let --annotate replace a file" },
        { "with-file", nullptr, "name the file in each row, even if there is only one" },
        { "verbose,v", nullptr, "describe the input and the search on stderr" },
    };
    for (const standard& each : all_standards())
        for (const hint_flag& hint : each.hints)
            all.push_back({ hint.name, hint.value, hint.help });
    const auto output = results::flags();
    all.insert(all.end(), output.begin(), output.end());
    return all;
}

search_request read_request(const options& given)
{
    search_request asked{};
    if (const auto format = given.text("format"))
        asked.facts.format = &find_sample_format(*format);
    asked.finds_rate = lower_case(given.text("rate").value_or("")) == "auto";
    if (!asked.finds_rate)
        asked.facts.sample_rate =
            given.number("rate", lowest_sample_rate, highest_sample_rate);
    asked.facts.center_hz = given.number("center", 0, highest_center_hz);
    if (const auto time = parse_time(given.text("utc").value_or("")))
        asked.facts.utc_s = time->utc_s;
    asked.search.standard = given.text("standard").value_or("");
    for (const std::string& name : split_list(asked.search.standard))
        find_standard(name); // once, not for each file
    asked.search.scheme = given.text("scheme").value_or("");
    constexpr int highest_id = 1000000;
    asked.search.hints.neighbours = given.whole_numbers("neighbours", 0, highest_id);
    asked.search.hints.excluded = read_masks(given.text("mask").value_or(""));
    asked.search.hints.frame_start = given.number("frame-start", -1e15, 1e15);
    asked.search.hints.antennas = given.whole_number("antennas", 1, 64);
    asked.search.hints.first_layer_group =
        given.whole_number("first-layer-group", 0, highest_id);
    asked.search.max_offset_hz = given.number("max-offset", 0, highest_center_hz);
    asked.search.max_clock_ppm =
        given.number("max-ppm", 0, widest_clock_ppm).value_or(asked.search.max_clock_ppm);
    asked.search.clock_ppm = given.number("ppm", -widest_clock_ppm, widest_clock_ppm);
    asked.search.revisit_s = given.number("revisit", 0, longest_duration_s);
    asked.search.threads = given.threads();
    asked.start_s = given.number("start", 0, longest_duration_s).value_or(0);
    asked.duration_s =
        given.number("duration", 0, longest_duration_s).value_or(longest_duration_s);
    if (asked.duration_s == 0)
        throw std::invalid_argument("--duration must be more than 0");
    asked.annotations = given.text("annotate");
    asked.overwrite = given.has("force");
    asked.verbose = given.has("verbose");
    return asked;
}

} // namespace

exit_status search_command(const arguments& words)
{
    const options given(search_usage, search_flags(), words);
    if (given.answered_help())
        return success;
    if (given.operands().empty())
        throw std::invalid_argument("no file to search; try 'cellsync search --help'");
    search_request asked = read_request(given);
    arguments paths = given.operands();
    if (const auto channel = given.text("channel"))
        for (std::string& path : paths)
            path += "#" + *channel;
    paths = list_recordings(paths);
    asked.names_files = paths.size() > 1 || given.has("with-file");
    if (asked.annotations && paths.size() > 1)
        throw std::invalid_argument(
            "--annotate takes one recording at a time, and one --channel");
    if (std::count(paths.begin(), paths.end(), "-") > 0 && ::isatty(STDIN_FILENO) == 1)
        throw std::invalid_argument("standard input is a terminal: pipe samples into it");

    results out(given);
    catch_interrupts();
    file_search searching(asked, paths.size(), out);
    exit_status worst = success;
    for (auto path = paths.begin(); path != paths.end() && !interrupted(); ++path)
        try {
            worst = std::max(worst, searching.run(*path));
        } catch (const io_failure&) {
            // Of the annotations, perhaps: stdout may still work.
            out.finish();
            throw;
        }
    return std::max(worst, out.finish());
}

} // namespace gr::cellsync::app
