// SPDX-License-Identifier: GPL-3.0-or-later
#include "file_search.h"

#include "interrupt.h"
#include "rate_finding.h"
#include "results/annotations.h"
#include "support/errors.h"
#include "support/text.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>

namespace gr::cellsync::app {

namespace {

constexpr std::size_t bar_columns = 20;
constexpr double long_search_s = 10;
constexpr double longest_doubt_s = 3;

std::string seconds_text(std::uint64_t samples, const recording& input, int decimals)
{
    return fixed_text(input.seconds_at(samples), decimals) + " s";
}

whereabouts whereabouts_of(const recording& input)
{
    const std::optional<place> where = input.where();
    return where ? whereabouts{ input.utc_s(), where->latitude, where->longitude }
                 : whereabouts{ input.utc_s(), {}, {} };
}

/// A driver's buffer then fits at once. With the usual 64 KiB, its writer waits for our
/// turn on the processor several times for each. It does nothing to a file.
void widen_standard_input()
{
#ifdef F_SETPIPE_SZ
    constexpr int usual_limit_bytes = 1 << 20;
    ::fcntl(STDIN_FILENO, F_SETPIPE_SZ, usual_limit_bytes);
#endif
}

} // namespace

file_search::file_search(search_request asked, std::size_t files, results& out)
    : d_asked(std::move(asked)), d_files(files), d_out(out)
{
}

exit_status file_search::run(const std::string& path)
{
    d_path = path;
    ++d_files_begun;
    if (path == "-")
        widen_standard_input();
    std::optional<recording> input;
    try {
        if (!settle_facts())
            return success;
        input.emplace(path, d_facts);
        return within(in_quotes(path), [&] { return search(*input); });
    } catch (const std::invalid_argument& error) {
        tell(error.what());
        return bad_input;
    } catch (const io_failure& error) {
        if (input)
            throw;
        tell(error.what());
        return device_failure;
    }
}

/// False when the rate was to be found, and was not.
bool file_search::settle_facts()
{
    d_facts = d_asked.facts;
    if (!d_asked.finds_rate)
        return true;
    const auto found = find_facts(d_path, d_facts, d_asked.search);
    if (!found) {
        note("no cells found, and so no sample rate: give --rate to search deeper");
        return false;
    }
    for (const std::string& line : found->notes)
        note(line);
    d_facts = found->facts;
    d_rate_is_nominal = found->is_nominal;
    return true;
}

exit_status file_search::search(recording& input)
{
    input.skip(input.index_at(d_asked.start_s));
    if (input.size() == 0)
        throw std::invalid_argument("it holds no samples");
    if (input.size() && *input.size() <= input.position())
        throw std::invalid_argument("--start lies past its end, at " +
                                    seconds_text(*input.size(), input, 3));
    std::optional<annotation_writer> annotations;
    if (d_asked.annotations)
        annotations.emplace(*d_asked.annotations, input, d_asked.overwrite);
    std::optional<double> length_s;
    if (input.size())
        length_s = std::min(d_asked.duration_s,
                            input.seconds_at(*input.size()) - d_asked.start_s);
    paced_searcher::listeners told;
    told.on_update = [&](const cell& record) { d_out.update(with_file(record)); };
    told.on_sighting = [&](const cell& seen) { d_out.surveyor().hear(with_file(seen)); };
    told.on_progress = [&,
                        has_time = input.utc_s().has_value()](const paced_progress& now) {
        // Whether the clock gives the rows their time takes a moment to tell.
        if (now.source == source_kind::live && !has_time)
            d_out.surveyor().use_clock();
        if (now.source != source_kind::unknown ||
            now.input_s > d_asked.start_s + longest_doubt_s)
            d_out.settle(now.settled_s);
        show_progress(now, length_s);
    };
    told.is_interrupted = interrupted;
    paced_searcher finder(options_for(input),
                          input.is_pipe() ? source_kind::unknown : source_kind::recorded,
                          told);

    if (d_asked.verbose)
        describe(input);
    for (const std::string& line : input.source().layout.notes)
        note(line);
    const std::vector<std::string> first_notes = finder.notes();
    for (const std::string& line : first_notes)
        note(line);
    if (input.is_pipe())
        d_out.show_sightings();
    const exit_status status = feed(input, finder);
    for (const std::string& line : finder.notes())
        if (std::count(first_notes.begin(), first_notes.end(), line) == 0)
            note(line);
    if (const std::string line = left_out_text(finder.progress()); !line.empty())
        note(line);

    std::vector<cell> cells = finder.cells();
    for (cell& record : cells)
        record = with_file(record);
    d_out.add(cells);
    if (annotations)
        annotations->write(finder.cells(), d_asked.search.scheme);
    if (cells.empty())
        note("no cells found");
    if (cells.empty() && !d_asked.verbose)
        describe(input);
    std::vector<std::string> diagnosis = finder.diagnosis();
    if (cells.empty() && !interrupted() && !diagnosis.empty())
        if (const auto line = better_rate_text(
                d_path, d_facts, options_for(input), input.index_at(d_asked.start_s)))
            diagnosis.back() = *line;
    if (cells.empty() || d_asked.verbose)
        for (const std::string& line : diagnosis)
            note(line);
    return status;
}

exit_status file_search::feed(recording& input, paced_searcher& finder)
{
    const std::uint64_t first = input.position();
    const std::uint64_t end = input.index_at(d_asked.start_s + d_asked.duration_s);
    survey& surveyor = d_out.surveyor();
    surveyor.listen(options_for(input));
    std::optional<std::string> fault;
    finder.skip(first);
    while (!interrupted()) {
        const bool after_break = input.at_break() && input.position() > first;
        const auto options = after_break ? options_for(input) : search_options{};
        if (input.at_capture() || input.position() == first)
            surveyor.mark(input.seconds_at(input.position()), whereabouts_of(input));
        span<const sample> piece;
        try {
            piece = input.read(end - input.position());
        } catch (const io_failure& error) { // the cells so far still count
            fault = error.what();
        }
        if (piece.empty())
            break;
        if (after_break) {
            finder.restart(options);
            surveyor.listen(options);
        }
        surveyor.advance(input.seconds_at(input.position()));
        finder.push(piece);
    }
    finder.flush();
    if (fault)
        tell(*fault);
    if (interrupted())
        note("interrupted at " + seconds_text(input.position(), input, 3));
    return fault ? device_failure : success;
}

search_options file_search::options_for(const recording& input) const
{
    search_options options = d_asked.search;
    options.sample_rate = input.sample_rate();
    options.center_hz = d_rate_is_nominal ? input.center_hz() : std::nullopt;
    return options;
}

cell file_search::with_file(cell record) const
{
    if (d_asked.names_files)
        record.file = d_path;
    if (!d_rate_is_nominal)
        record.clock_ppm.reset();
    return record;
}

void file_search::describe(const recording& input) const
{
    const recording_layout& layout = input.source().layout;
    const std::optional<double> center_hz = layout.facts.center_hz;
    std::vector<std::string> parts{ layout.facts.format->name,
                                    quantity_text(input.sample_rate(), "S/s"),
                                    center_hz
                                        ? "centre " + quantity_text(*center_hz, "Hz")
                                        : "centre not known" };
    if (layout.captures.size() > 1)
        parts.push_back(std::to_string(layout.captures.size()) + " captures");
    note("read as: " + join(parts));
}

/// A pipe has no length.
void file_search::show_progress(const paced_progress& now, std::optional<double> length_s)
{
    if (!d_progress.is_due())
        return;
    const double taken_s = std::max(0.0, now.input_s - d_asked.start_s);
    if (!length_s) {
        d_progress.show(fixed_text(taken_s, 1) + " s " +
                        (now.share_searched < 1
                             ? "followed, " + fixed_text(100 * now.share_searched, 0) +
                                   " % of it searched for new cells"
                             : "searched"));
        return;
    }
    const double of_file = std::min(1.0, taken_s / *length_s);
    const double done =
        (static_cast<double>(d_files_begun - 1) + of_file) / static_cast<double>(d_files);
    std::string bar(std::lround(done * bar_columns), '#');
    bar.resize(bar_columns, '.');
    const bool suggests_revisit = !d_asked.search.revisit_s && *length_s > 1 &&
                                  d_progress.left_s(done) > long_search_s;
    d_progress.show("[" + bar + "] " +
                        (suggests_revisit ? "(--revisit 1 is faster) " : "") + d_path,
                    done);
}

void file_search::note(const std::string& line) const
{
    tell(d_asked.names_files ? in_quotes(d_path) + ": " + line : line);
}

} // namespace gr::cellsync::app
