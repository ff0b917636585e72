// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/recording_list.h"

#include "recordings/file_names.h"
#include "recordings/recording_source.h"
#include "recordings/sigmf_files.h"
#include "support/json.h"
#include "support/text.h"

#include <gr_cellsync/recording_reader.h>

#include <set>

namespace gr::cellsync {

namespace {

constexpr std::uint64_t fewest_sample_bytes = 1024;

bool is_among(const std::string& word, std::string_view words)
{
    return words.find(" " + word + " ") != std::string_view::npos;
}

/// How likely a member is to be what the archive was made for. Only the likeliest count.
int rank_of(const archive_member& member)
{
    const std::string name = lower_case("/" + without_compression(member.name));
    const std::string extension = extension_of(name);
    if (name.find("/.") != std::string::npos || // macOS adds these
        is_among(name.substr(name.rfind('/') + 1), " readme license licence copying ") ||
        is_among(extension,
                 " .hdr .sigmf-collection .md .pdf .html .png .jpg .svg .json .xml .yml "
                 ".yaml .ini .log .py .m .ipynb .grc .sh .gpx .nmea .md5 .sha256 "))
        return 0;
    if (extension == sigmf_meta_suffix)
        return 4;
    if (extension == ".txt" ||
        member.size.value_or(fewest_sample_bytes) < fewest_sample_bytes)
        return 1;
    return extension == ".csv" ? 2 : 3;
}

std::vector<std::string> streams_of_collection(const std::string& path, file_tree& files)
{
    const json document = parse_json(with_valid_utf8(read_metadata(path, files)));
    const json::json_pointer key("/collection/core:streams");
    if (!document.contains(key) || !document[key].is_array() || document[key].empty())
        throw std::invalid_argument(
            "it has no core:streams, so it is no SigMF collection");
    std::vector<std::string> paths;
    for (const json& stream : document[key]) {
        std::string
            name; // before SigMF 1.2, a stream was a list of its name and its hash
        read_json(stream.contains("name")                ? stream["name"]
                  : stream.is_array() && !stream.empty() ? stream[0]
                                                         : stream,
                  "a stream's name",
                  name);
        const std::string stem = path.substr(0, path.rfind('/') + 1) + sigmf_stem(name);
        paths.push_back(files.has(stem) ? stem + sigmf_meta_suffix : stem);
    }
    return paths;
}

} // namespace

std::vector<std::string> recordings_within(const std::string& path, file_tree& files)
{
    if (extension_of(without_compression(path)) == ".sigmf-collection")
        return streams_of_collection(path, files);
    const auto* const members = files.members(path);
    if (members == nullptr)
        return {};
    int best_rank = 1;
    for (const archive_member& member : *members)
        best_rank = std::max(best_rank, rank_of(member));
    std::set<std::string> paths;
    for (const archive_member& member : *members) {
        if (rank_of(member) != best_rank)
            continue;
        const std::string inner = path + "/" + sigmf_stem(member.name);
        const bool is_nested = is_among(extension_of(without_compression(inner)),
                                        " .sigmf .tar .tgz .zip .npz .coco ");
        const auto more =
            is_nested ? recordings_within(inner, files) : std::vector<std::string>{};
        paths.insert(more.begin(), more.end());
        if (more.empty())
            paths.insert(inner);
    }
    if (paths.empty())
        throw std::invalid_argument("it holds no recording");
    return { paths.begin(), paths.end() };
}

std::vector<std::string> list_recordings(const std::vector<std::string>& paths)
{
    // A fault is reported in its turn, when the recording is opened.
    const auto or_none = [](const auto& list) -> std::vector<std::string> {
        try {
            return list();
        } catch (const std::exception&) {
            return {};
        }
    };
    std::vector<std::string> names;
    std::map<std::string, std::string> first_of_pair;
    for (const std::string& path : paths) {
        file_tree files;
        const std::string whole = without_part(path, files);
        const std::string suffix = path.substr(whole.size());
        const std::string stem = sigmf_stem(without_sidecar_suffix(whole, files));
        if (first_of_pair.emplace(stem + suffix, path).first->second != path)
            continue;
        std::vector<std::string> held =
            or_none([&] { return recordings_within(whole, files); });
        if (held.size() < 2)
            held = { whole };
        for (const std::string& each : held) {
            const auto parts = or_none([&] { return parts_of(each, files); });
            if (parts.size() < 2 || !suffix.empty())
                names.push_back(each + suffix);
            else
                for (const std::string& name : parts)
                    names.push_back(join({ each, name }, "#"));
        }
    }
    return names;
}

} // namespace gr::cellsync
