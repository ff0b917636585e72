// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/sigmf_files.h"

#include "recordings/file_names.h"
#include "recordings/tar.h"
#include "support/limits.h"
#include "support/text.h"

#include <gr_cellsync/recording_reader.h>

#include <algorithm>
#include <map>

namespace gr::cellsync {

namespace {

constexpr std::string_view archive_suffix = ".sigmf";

struct archived_pair {
    tar_member meta;
    tar_member data;
};

std::map<std::string, archived_pair> recordings_in(byte_source& archive)
{
    std::map<std::string, archived_pair> found;
    for (const tar_member& member : list_tar(archive)) {
        const std::string extension = extension_of(member.name);
        if (("/" + member.name).find("/._") != std::string::npos) // macOS adds these
            continue;
        if (extension == sigmf_meta_suffix)
            found[sigmf_stem(member.name)].meta = member;
        else if (extension == sigmf_data_suffix)
            found[sigmf_stem(member.name)].data = member;
    }
    for (auto each = found.begin(); each != found.end();)
        each = each->second.meta.name.empty() || each->second.data.name.empty()
                   ? found.erase(each)
                   : std::next(each);
    return found;
}

sigmf_files from_archive(const std::string& path, const std::string& name)
{
    byte_source archive(path);
    return within(in_quotes(path), [&]() -> sigmf_files {
        const auto all = recordings_in(archive);
        if (name.empty() && all.size() > 1)
            throw std::invalid_argument(
                "it holds several recordings; name one, such as " +
                in_quotes(path + "/" + all.begin()->first));
        const auto chosen = name.empty() ? all.begin() : all.find(sigmf_stem(name));
        if (chosen == all.end())
            throw std::invalid_argument("it holds no SigMF recording" +
                                        (name.empty() ? "" : " " + in_quotes(name)));
        const auto& [meta, data] = chosen->second;
        require_size("its metadata", meta.size, largest_metadata_bytes);
        return { as_utf8(archive.peek(meta.first_byte, meta.size)),
                 path,
                 { { data.first_byte, data.size } } };
    });
}

/// Some disks and programs turn names into upper case.
std::string with_suffix(const std::string& stem, const char* lower, const char* upper)
{
    return stem + (!exists(stem + lower) && exists(stem + upper) ? upper : lower);
}

} // namespace

std::string sigmf_stem(const std::string& path)
{
    const std::string extension = extension_of(path);
    return extension == sigmf_meta_suffix || extension == sigmf_data_suffix
               ? path.substr(0, path.size() - extension.size())
               : path;
}

std::optional<sigmf_files> find_sigmf(const std::string& path)
{
    if (extension_of(path) == archive_suffix && is_regular_file(path))
        return from_archive(path, "");
    if (const auto at = lower_case(path).find(std::string(archive_suffix) + "/");
        at != std::string::npos) {
        const std::string archive = path.substr(0, at + archive_suffix.size());
        if (is_regular_file(archive))
            return from_archive(archive, path.substr(archive.size() + 1));
    }

    const std::string stem = sigmf_stem(path);
    const std::string extension = extension_of(path);
    const std::string meta = extension == sigmf_meta_suffix
                                 ? path
                                 : with_suffix(stem, sigmf_meta_suffix, ".SIGMF-META");
    const bool names_other_file = stem == path && (path == "-" || is_regular_file(path));
    if (names_other_file || (meta != path && !exists(meta)))
        return std::nullopt;
    return sigmf_files{ read_text_file(meta, largest_metadata_bytes),
                        extension == sigmf_data_suffix
                            ? path
                            : with_suffix(stem, sigmf_data_suffix, ".SIGMF-DATA"),
                        {} };
}

std::vector<std::string> list_recordings(const std::vector<std::string>& paths)
{
    std::vector<std::string> names;
    std::map<std::string, std::string> first_of_pair;
    for (const std::string& path : paths) {
        if (sigmf_stem(path) != path &&
            first_of_pair.emplace(sigmf_stem(path), path).first->second != path)
            continue;
        std::map<std::string, archived_pair> archived;
        try {
            if (extension_of(path) == archive_suffix && is_regular_file(path)) {
                byte_source archive(path);
                archived = recordings_in(archive);
            }
        } catch (const std::exception&) { // it is reported in its turn, when it is opened
        }
        if (archived.size() < 2)
            names.push_back(path);
        else
            for (const auto& each : archived)
                names.push_back(path + "/" + each.first);
    }
    return names;
}

} // namespace gr::cellsync
