// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/cell_writer.h"

#include "support/errors.h"
#include "support/text.h"

#include <gr_cellsync/cell_text.h>

#include <unistd.h>

#include <utility>

namespace gr::cellsync {

namespace {

constexpr std::string_view collection_start =
    R"({"type":"FeatureCollection","features":[)";
constexpr std::string_view collection_end = "\n]}\n";

/// Numbered from `first`. Only that of number 0 has no comma before it.
std::string features_text(const std::vector<cell>& records, std::uint64_t first)
{
    std::string text;
    for (const cell& record : records) {
        text += (first > 0 ? ",\n" : "\n") + geojson_feature(record, first);
        ++first;
    }
    return text;
}

bool is_collection(const std::string& path)
{
    file written(path, file::mode::read);
    const auto holds = [&](std::uint64_t position, std::string_view text) {
        std::string found(text.size(), 0);
        written.read_at(position, found.data(), found.size());
        return found == text;
    };
    return holds(0, collection_start) &&
           holds(written.size() - collection_end.size(), collection_end);
}

} // namespace

std::string geojson_text(const std::vector<cell>& records)
{
    return std::string(collection_start)
        .append(features_text(records, 0))
        .append(collection_end);
}

cell_writer::cell_writer(const std::string& path, form chosen)
    : d_path(path),
      d_file(path, file::mode::append),
      d_form(chosen),
      d_header_due(path == "-" || d_file.size() == 0)
{
    if (chosen != form::geojson || d_header_due)
        return;
    if (!is_collection(path))
        throw std::invalid_argument(
            in_quotes(path) +
            " holds something other than cells in GeoJSON: choose another name");
    // No feature's number is as high as the count of the bytes.
    d_next_feature = d_file.size() - collection_start.size() - collection_end.size();
}

cell_writer::~cell_writer()
{
    try {
        if (d_is_unended)
            finish();
    } catch (const io_failure&) { // the failure that ends the program has been told
    }
}

void cell_writer::write(const std::vector<cell>& records)
{
    if (records.empty())
        return;
    if (d_form == form::geojson)
        return write_features(records);
    if (d_form == form::table || d_form == form::series_table)
        return write_whole(d_form == form::table ? table_text(records)
                                                 : d_table.text(records));
    std::string text = d_form == form::csv && d_header_due ? csv_header() : "";
    for (const cell& record : records)
        text += d_form == form::csv ? csv_line(record) : json_line(record);
    write_whole(text);
    d_header_due = false;
}

void cell_writer::finish()
{
    if (d_form == form::geojson && d_header_due)
        write_features({});
    if (std::exchange(d_is_unended, false))
        write_whole(std::string(collection_end));
}

/// In a regular file the collection is ended each time, and opened again for the next.
void cell_writer::write_features(const std::vector<cell>& records)
{
    if (d_header_due)
        write_whole(std::string(collection_start));
    else if (!d_is_unended && !cut_to(d_file.size() - collection_end.size()))
        throw io_failure("cannot add to the GeoJSON in " + in_quotes(d_path));
    d_header_due = false;
    d_is_unended = true;
    const bool is_regular = d_file.size() > 0;
    write_whole(
        features_text(records, d_next_feature).append(is_regular ? collection_end : ""));
    d_is_unended = !is_regular;
    d_next_feature += records.size();
}

void cell_writer::write_whole(const std::string& text)
{
    const std::uint64_t before = d_file.size();
    try {
        d_file.write(text);
    } catch (const io_failure&) {
        if (d_file.size() > before && d_file.size() < before + text.size())
            cut_to(before);
        throw;
    }
}

bool cell_writer::cut_to(std::uint64_t size) const
{
    const auto end = static_cast<off_t>(size);
    return d_path != "-" ? ::truncate(d_path.c_str(), end) == 0
                         : ::ftruncate(STDOUT_FILENO, end) == 0 &&
                               ::lseek(STDOUT_FILENO, end, SEEK_SET) == end;
}

} // namespace gr::cellsync
