// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/limits.h"
#include "core/text.h"
#include "io/recording.h"
#include "results.h"

#include <gr_cellsync/search.h>

#include <algorithm>
#include <cmath>
#include <thread>

namespace gr::cellsync::app {

namespace {

constexpr const char* usage = R"(Usage: cellsync search FILE... [OPTIONS]

Finds the cells in recordings: raw IQ, SigMF, or - for standard input.
Frequencies take k, M, G and exponents.

  cellsync search capture.cu8 --rate 2.4M --center 806M --max-offset 150k)";

std::vector<options::flag> flags()
{
    std::vector<options::flag> all{
        { "rate", "HZ", "sample rate; SigMF states its own" },
        { "format",
          "NAME",
          "cu8, ci8, ci16, cf32, ...; by default from SigMF or the extension" },
        { "center", "HZ", "centre frequency, to name bands and channels" },
        { "standard",
          "LIST",
          "which to search for, separated by commas; by default all" },
        { "scheme", "NAME", "for --standard ofdm: a preset, or a JSON file" },
        { "neighbours", "IDS", "report only these cell ids, separated by commas" },
        { "frame-start",
          "N",
          "OFDM schemes: a sample at which a frame is known to begin" },
        { "antennas", "N", "OFDM schemes: the known number of antennas" },
        { "first-layer-group", "N", "OFDM schemes: the known first-layer group" },
        { "max-offset",
          "HZ",
          "how far from the centre a carrier may lie; by default anywhere" },
        { "max-ppm", "PPM", "the largest error of the sample clock; by default 120" },
        { "start", "S", "skip this many seconds" },
        { "duration", "S", "search this many seconds" },
        { "threads", "N", "by default one for each core" },
        { "verbose,v", nullptr, "describe the input and the search on stderr" },
    };
    const auto output = results::flags();
    all.insert(all.end(), output.begin(), output.end());
    return all;
}

/// What the flags ask for, of every file.
struct request {
    recording_facts facts;
    search_options search;
    double start_s;
    double duration_s;
    bool verbose;
    bool names_files;
};

request read_request(const options& given)
{
    request asked{};
    if (const auto format = given.text("format"))
        asked.facts.format = &find_sample_format(*format);
    asked.facts.sample_rate =
        given.number("rate", lowest_sample_rate, highest_sample_rate);
    asked.facts.center_hz = given.number("center", 0, highest_center_hz);
    asked.search.standard = given.text("standard").value_or("");
    asked.search.scheme = given.text("scheme").value_or("");
    constexpr int highest_id = 1000000;
    asked.search.hints.neighbours = given.whole_numbers("neighbours", 0, highest_id);
    asked.search.hints.frame_start = given.number("frame-start", -1e15, 1e15);
    asked.search.hints.antennas = given.whole_number("antennas", 1, 64);
    asked.search.hints.first_layer_group =
        given.whole_number("first-layer-group", 0, highest_id);
    asked.search.max_offset_hz = given.number("max-offset", 0, highest_center_hz);
    asked.search.max_clock_ppm =
        given.number("max-ppm", 0, widest_clock_ppm).value_or(asked.search.max_clock_ppm);
    asked.search.threads =
        given.whole_number("threads", 1, most_threads)
            .value_or(std::clamp<int>(
                static_cast<int>(std::thread::hardware_concurrency()), 1, most_threads));
    asked.start_s = given.number("start", 0, longest_duration_s).value_or(0);
    asked.duration_s =
        given.number("duration", 0, longest_duration_s).value_or(longest_duration_s);
    asked.verbose = given.has("verbose");
    asked.names_files = given.operands().size() > 1;
    return asked;
}

void search_file(const std::string& path, request asked, results& out)
{
    recording input(path, asked.facts);
    asked.search.sample_rate = input.sample_rate();
    asked.search.center_hz = input.center_hz();

    const auto with_file = [&](cell record) {
        if (asked.names_files)
            record.file = path;
        return record;
    };
    const std::string subject = asked.names_files ? in_quotes(path) + ": " : "";
    searcher finder = within(in_quotes(path), [&] {
        return searcher(asked.search,
                        [&](const cell& record) { out.update(with_file(record)); });
    });
    const std::vector<std::string> first_notes = finder.notes();
    for (const std::string& note : first_notes)
        tell(subject + note);

    const std::uint64_t skipped = std::llround(asked.start_s * input.sample_rate());
    input.skip(skipped);
    finder.skip(skipped);
    std::uint64_t remaining = std::llround(asked.duration_s * input.sample_rate());
    for (auto piece = input.read(remaining); !piece.empty();
         piece = input.read(remaining)) {
        finder.push(piece.data(), piece.size());
        remaining -= piece.size();
    }
    finder.flush();
    for (const std::string& note : finder.notes())
        if (std::count(first_notes.begin(), first_notes.end(), note) == 0)
            tell(subject + note);

    std::vector<cell> cells = finder.cells();
    std::transform(cells.begin(), cells.end(), cells.begin(), with_file);
    out.add(cells);
    if (cells.empty())
        tell(subject + "no cells found");
    if (cells.empty() || asked.verbose)
        for (const std::string& line : finder.diagnosis())
            tell(subject + line);
}

} // namespace

exit_status search_command(const arguments& words)
{
    const options given(usage, flags(), words);
    if (given.answered_help())
        return success;
    if (given.operands().empty())
        throw std::invalid_argument("no file to search; try 'cellsync search --help'");
    const request asked = read_request(given);

    results out(given);
    bool any_bad = false;
    for (const std::string& path : given.operands())
        try {
            search_file(path, asked, out);
        } catch (const std::invalid_argument& error) { // the other files still count
            tell(error.what());
            any_bad = true;
        }
    const exit_status status = out.finish();
    return any_bad ? bad_input : status;
}

} // namespace gr::cellsync::app
