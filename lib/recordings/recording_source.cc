// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/recording_source.h"

#include "recordings/file_names.h"
#include "recordings/format_guess.h"
#include "recordings/sigmf_files.h"
#include "recordings/sigmf_meta.h"
#include "recordings/wav.h"
#include "support/limits.h"
#include "support/text.h"

#include <cstring>

namespace gr::cellsync {

namespace {

constexpr std::size_t inspected_bytes = 3072; // whole samples of every format

/// LTE-Cell-Scanner writes eight pairs of a fixed double and a 64-bit number: the centre
/// as asked for and as tuned, the rate likewise, and four zeros.
std::optional<recording_layout> read_cell_scanner_header(byte_source& source)
{
    constexpr std::size_t header_bytes = 128;
    constexpr double first_mark = 73492.215;
    const std::string header = source.peek(0, header_bytes);
    const auto word = [&](std::size_t index) {
        return little_endian(header.substr(8 * index, 8));
    };
    std::uint64_t mark = 0;
    std::memcpy(&mark, &first_mark, sizeof mark);
    if (header.size() < header_bytes || word(0) != mark)
        return std::nullopt;

    const auto setting = [&](std::size_t asked) -> std::optional<double> {
        for (const std::uint64_t value : { word(asked + 2), word(asked) })
            if (const auto hz = static_cast<double>(value);
                hz > 0 && hz < highest_center_hz)
                return hz;
        return std::nullopt;
    };
    recording_layout layout;
    layout.facts = { match_sample_format("cu8"), setting(5), setting(1) };
    const sample_format* const likelier =
        likelier_format(source.peek(header_bytes, inspected_bytes), layout.facts.format);
    if (likelier == match_sample_format("ci8")) // as in its files from a HackRF
        layout.facts.format = likelier;
    layout.captures[0].bytes_before = header_bytes;
    return layout;
}

recording_source
open_sigmf(const std::string& path, sigmf_files files, const recording_facts& given)
{
    sigmf_meta meta =
        within(in_quotes(path), [&] { return parse_sigmf_meta(files.meta_text, given); });
    if (meta.dataset && !files.in_archive) {
        const std::string named = path.substr(0, path.rfind('/') + 1) + *meta.dataset;
        if (is_regular_file(named))
            files.data_path = named;
        else if (!exists(files.data_path)) // else the pair has been renamed
            throw std::invalid_argument(in_quotes(path) + ": its core:dataset " +
                                        in_quotes(named) + " is missing");
    }
    auto bytes = std::make_unique<byte_source>(files.data_path);
    if (bytes->size()) {
        const auto data =
            files.in_archive.value_or(sigmf_files::extent{ 0, *bytes->size() });
        for (capture& each : meta.layout.captures)
            each.bytes_before += data.first_byte;
        meta.layout.end_byte =
            data.first_byte + data.size - std::min(data.size, meta.trailing_bytes);
    }
    return { files.data_path,
             std::move(bytes),
             std::move(meta.layout),
             std::move(files.meta_text) };
}

recording_source open_plain(const std::string& path)
{
    auto bytes = std::make_unique<byte_source>(path);
    auto layout = within(in_quotes(path), [&] {
        for (const char* packed : { ".gz", ".xz", ".zst", ".bz2", ".zip", ".7z" })
            if (extension_of(path) == packed)
                throw std::invalid_argument("it is compressed: unpack it first");
        auto header = read_wav_header(*bytes);
        return header ? header : read_cell_scanner_header(*bytes);
    });
    return { path, std::move(bytes), layout.value_or(recording_layout{}), {} };
}

/// Fills the gaps in `facts`, and returns what it filled them with.
std::vector<std::string> fill_gaps(recording_facts& facts, const recording_facts& more)
{
    std::vector<std::string> taken;
    if (facts.format == nullptr && (facts.format = more.format) != nullptr)
        taken.emplace_back(facts.format->name);
    if (!facts.sample_rate && (facts.sample_rate = more.sample_rate))
        taken.push_back(quantity_text(*facts.sample_rate, "S/s"));
    if (!facts.center_hz && (facts.center_hz = more.center_hz))
        taken.push_back("centre " + quantity_text(*facts.center_hz, "Hz"));
    facts.utc_s = facts.utc_s ? facts.utc_s : more.utc_s;
    facts.where = facts.where ? facts.where : more.where;
    return taken;
}

void settle_facts(const std::string& path,
                  recording_facts facts,
                  recording_layout& layout)
{
    const auto stated = fill_gaps(facts, layout.facts);
    if (!stated.empty() && layout.captures[0].bytes_before > 0)
        layout.notes.push_back("its header says " + join(stated));
    const bool had_format = facts.format != nullptr;
    const auto assumed = fill_gaps(facts, facts_in_name(path));
    const bool only_extension = !had_format && facts.format && assumed.size() == 1;
    if (!assumed.empty() && !only_extension)
        layout.notes.push_back("assuming " + join(assumed) + ", from the file's name");
    layout.facts = facts;
}

void check_facts(recording_source& source)
{
    if (source.bytes->peek(0, 1).empty())
        throw std::invalid_argument("it is empty");
    recording_layout& layout = source.layout;
    const sample_format* const format = layout.facts.format;
    const std::uint64_t first_byte = layout.captures[0].bytes_before;
    const std::uint64_t end_byte = std::max(layout.end_byte, first_byte);
    const sample_format* const likelier = likelier_format(
        source.bytes->peek(
            first_byte, std::min<std::uint64_t>(inspected_bytes, end_byte - first_byte)),
        format);
    if (format == nullptr)
        throw std::invalid_argument(
            std::string("the sample format is not known: give --format ") +
            (likelier ? likelier->name + std::string(", which its bytes look like")
                      : "cu8, ci8, ci16 or cf32") +
            (layout.facts.sample_rate ? "" : ", and --rate"));
    if (!layout.facts.sample_rate)
        throw std::invalid_argument("the sample rate is not known: give --rate");
    require_sample_rate(*layout.facts.sample_rate);
    if (layout.facts.center_hz)
        for (const capture& each : layout.captures)
            require_center(*layout.facts.center_hz + each.retuned_hz);
    if (likelier != nullptr)
        layout.notes.push_back(std::string("its bytes look like ") + likelier->name +
                               ", not " + format->name + ": if they are, give --format " +
                               likelier->name);
}

} // namespace

recording_source open_recording(const std::string& path, const recording_facts& given)
{
    auto sigmf = find_sigmf(path);
    recording_source source =
        sigmf ? open_sigmf(path, std::move(*sigmf), given) : open_plain(path);
    settle_facts(path, given, source.layout);
    within(in_quotes(path), [&] { check_facts(source); });
    return source;
}

} // namespace gr::cellsync
