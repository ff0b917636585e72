// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/bytes/archive.h"

#include <map>

namespace gr::cellsync {

/// Files by their paths, where an archive is a folder and compression is not seen:
/// "a.zip/b" may be "b.gz" within "a.zip". It remembers what archives hold.
class file_tree
{
public:
    bool has(const std::string& path) { return locate(path).has_value(); }

    /// "-" is standard input.
    byte_source open(const std::string& path);

    /// Null unless it is an archive, and no pipe.
    const std::vector<archive_member>* members(const std::string& path);

private:
    /// A file on disk, a member of it, a member of that.
    using location = std::vector<std::string>;

    std::optional<location> locate(const std::string& path);
    std::optional<location> locate_within(location outer, const std::string& name);
    const std::vector<archive_member>* members_at(const location& where);

    std::map<location, std::optional<std::vector<archive_member>>> d_listed;
};

/// Without an ending such as ".gz".
std::string without_compression(const std::string& path);

} // namespace gr::cellsync
