// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/bytes/file_tree.h"

#include "recordings/file_names.h"
#include "support/lines.h"

#include <algorithm>

namespace gr::cellsync {

namespace {

constexpr std::size_t deepest_archive = 2;

std::vector<std::string> spellings_of(const std::string& name)
{
    std::vector<std::string> names{ name };
    for (const std::string& suffix : compressed_suffixes())
        names.push_back(name + suffix);
    return names;
}

byte_source open_at(const std::vector<std::string>& where)
{
    byte_source source = decompressed(byte_source::of_file(where[0]));
    for (auto name = where.begin() + 1; name != where.end(); ++name)
        source = decompressed(open_member(std::move(source), *name));
    return source;
}

} // namespace

std::string without_compression(const std::string& path)
{
    const std::vector<std::string> suffixes = compressed_suffixes();
    const std::string extension = extension_of(path);
    const bool is_packed = std::count(suffixes.begin(), suffixes.end(), extension) > 0;
    return path.substr(0, path.size() - (is_packed ? extension.size() : 0));
}

byte_source file_tree::open(const std::string& path)
{
    return open_at(locate(path).value_or(location{ path }));
}

const std::vector<archive_member>* file_tree::members(const std::string& path)
{
    const auto where = locate(path);
    return where ? members_at(*where) : nullptr;
}

const std::vector<archive_member>* file_tree::members_at(const location& where)
{
    if (where[0] == "-" || !is_regular_file(where[0]) || where.size() > deepest_archive)
        return nullptr;
    if (d_listed.count(where) == 0) {
        byte_source source = open_at(where);
        // The oldest tar files bear no mark.
        const std::string extension = extension_of(without_compression(where.back()));
        const bool is_one =
            is_archive(source) || extension == ".tar" || extension == ".sigmf";
        d_listed.emplace(where,
                         is_one ? std::optional(list_archive(std::move(source)))
                                : std::nullopt);
    }
    const auto& listed = d_listed[where];
    return listed ? &*listed : nullptr;
}

std::optional<file_tree::location> file_tree::locate(const std::string& path)
{
    for (const std::string& name : spellings_of(path))
        if (name == "-" || exists(name))
            return location{ name };
    for (auto slash = path.find('/', 1); slash != std::string::npos;
         slash = path.find('/', slash + 1))
        if (is_regular_file(path.substr(0, slash)))
            return locate_within({ path.substr(0, slash) }, path.substr(slash + 1));
    return std::nullopt;
}

std::optional<file_tree::location> file_tree::locate_within(location outer,
                                                            const std::string& name)
{
    const auto* const all = members_at(outer);
    if (all == nullptr)
        return std::nullopt;
    for (const std::string& spelling : spellings_of(name))
        for (const archive_member& member : *all) {
            const bool is_it = member.name == spelling;
            if (!is_it &&
                !(starts_with(name, member.name) && name[member.name.size()] == '/'))
                continue;
            outer.push_back(member.name);
            return is_it ? outer
                         : locate_within(outer, name.substr(member.name.size() + 1));
        }
    return std::nullopt;
}

} // namespace gr::cellsync
