// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/recording_source.h"

#include "recordings/containers/containers.h"
#include "recordings/file_names.h"
#include "recordings/recording_list.h"
#include "recordings/settle_facts.h"
#include "recordings/sigmf_files.h"
#include "recordings/sigmf_meta.h"
#include "support/text.h"

namespace gr::cellsync {

namespace {

/// The first of `path` with these in place of its extension that exists.
std::optional<std::string> sibling(const std::string& path,
                                   std::initializer_list<const char*> extensions,
                                   file_tree& files)
{
    const std::string stem = path.substr(0, path.size() - extension_of(path).size());
    for (const char* extension : extensions)
        if (files.has(stem + extension))
            return stem + extension;
    return std::nullopt;
}

recording_source
open_sigmf(const sigmf_files& pair, const container& asked, file_tree& files)
{
    std::string text;
    sigmf_meta meta;
    try {
        text = read_metadata(pair.meta_path, files);
        meta = parse_sigmf_meta(text, asked.given);
    } catch (const std::invalid_argument& error) {
        if (asked.given.format == nullptr || !asked.given.sample_rate)
            throw;
        text.clear();
        meta.layout.notes.push_back(std::string("passing over its metadata: ") +
                                    error.what());
    }
    std::string data_path = pair.data_path;
    if (meta.dataset) {
        const std::string named =
            pair.meta_path.substr(0, pair.meta_path.rfind('/') + 1) + *meta.dataset;
        if (named != "-" && files.has(named) &&
            (is_regular_file(named) || !exists(named)))
            data_path = named;
        else if (!files.has(data_path)) // else the pair has been renamed
            throw std::invalid_argument("its core:dataset " + in_quotes(named) +
                                        " is missing");
    }
    byte_source bytes =
        asked.wants_samples ? files.open(data_path) : byte_source::of_bytes({});
    if (const auto size = bytes.size())
        meta.layout.end_byte = *size - std::min(*size, meta.trailing_bytes);
    return { std::make_unique<byte_source>(std::move(bytes)),
             std::move(meta.layout),
             std::move(text) };
}

recording_source open_plain(const std::string& path, container in, file_tree& files)
{
    const std::string plain = without_compression(path);
    in.bytes = files.open(path);
    in.extension = extension_of(plain);
    if (is_archive(in.bytes))
        throw std::invalid_argument(
            "it is an archive in a pipe, or within two others: unpack it first");
    maybe_layout layout;
    if (files.has(plain + ".hdr")) {
        byte_source headers = files.open(plain + ".hdr");
        layout = read_detached_meta_sink(headers, in.given);
    }
    if (!layout)
        layout = read_container(in);
    if (!layout && (in.extension == ".c16" || in.extension == ".c8")) // PortaPack
        if (const auto settings = sibling(plain, { ".TXT", ".txt" }, files))
            layout.emplace().facts = facts_in_settings(read_metadata(*settings, files));
    return { std::make_unique<byte_source>(std::move(in.bytes)),
             layout.value_or(recording_layout{}) };
}

/// With its layout as the file states it.
recording_source open_stated(std::string path, container asked, file_tree& files)
{
    const std::vector<std::string> held = recordings_within(path, files);
    if (held.size() > 1)
        throw std::invalid_argument("it holds several recordings; name one, such as " +
                                    in_quotes(held[0]));
    path = held.empty() ? without_sidecar_suffix(path, files) : held[0];
    const auto pair = find_sigmf(path, files);
    recording_source source = pair ? open_sigmf(*pair, asked, files)
                                   : open_plain(path, std::move(asked), files);
    source.name = path;
    if (source.layout.parts.empty())
        source.layout.parts = numbered_parts(source.layout.channels);
    return source;
}

} // namespace

std::string without_part(const std::string& path, file_tree& files)
try {
    const std::size_t mark = path.rfind('#');
    if (mark == std::string::npos || path.find('/', mark) != std::string::npos ||
        files.has(path) || files.has(path + sigmf_meta_suffix))
        return path;
    return path.substr(0, mark);
} catch (const std::exception&) { // it is reported when the recording is opened
    return path;
}

std::string without_sidecar_suffix(const std::string& path, file_tree& files)
{
    const std::string extension = extension_of(path);
    if (extension == ".hdr" && exists(path))
        return sibling(path, { "" }, files).value_or(path);
    if (extension == ".txt" && exists(path))
        return sibling(path, { ".C16", ".C8", ".c16", ".c8" }, files).value_or(path);
    return path;
}

std::vector<std::string> parts_of(const std::string& path, file_tree& files)
{
    const std::string extension = extension_of(without_compression(path));
    const bool is_pipe = path == "-" || (exists(path) && !is_regular_file(path));
    const bool may_have_parts = extension == ".wav" || extension == ".npy" ||
                                extension == ".mat" || extension == ".npz" ||
                                extension == ".sigmf";
    if (is_pipe ||
        !(may_have_parts || find_sigmf(path, files) || files.members(path) != nullptr))
        return {};
    return open_stated(path, { byte_source::of_bytes({}), {}, {}, {}, false }, files)
        .layout.parts;
}

recording_source open_recording(const std::string& path, const recording_facts& given)
{
    file_tree files;
    const std::string whole = without_part(path, files);
    const std::string part = path.substr(std::min(path.size(), whole.size() + 1));
    try {
        recording_source source =
            open_stated(whole, { byte_source::of_bytes({}), {}, given, part }, files);
        recording_layout& layout = source.layout;
        const std::size_t chosen = chosen_part(layout.parts, part);
        source.channel = layout.channels > 1 ? static_cast<int>(chosen) : 0;
        if (part.empty() && layout.parts.size() > 1)
            layout.notes.push_back("reading the first of its channels: " +
                                   join(layout.parts));
        settle_facts(whole, given, source);
        return source;
    } catch (const unpacking_failure& error) {
        throw std::invalid_argument(in_quotes(path) + ": " + error.what());
    } catch (const std::invalid_argument& error) {
        if (std::string_view(error.what()).rfind("cannot read " + in_quotes(whole), 0) ==
            0)
            throw;
        throw std::invalid_argument(in_quotes(path) + ": " + error.what());
    }
}

} // namespace gr::cellsync
