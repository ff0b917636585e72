// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/sigmf_files.h"

#include "recordings/file_names.h"
#include "support/limits.h"
#include "support/text.h"

namespace gr::cellsync {

std::string sigmf_stem(const std::string& path)
{
    const std::string plain = without_compression(path);
    const std::string extension = extension_of(plain);
    return extension == sigmf_meta_suffix || extension == sigmf_data_suffix
               ? plain.substr(0, plain.size() - extension.size())
               : path;
}

std::optional<sigmf_files> find_sigmf(const std::string& path, file_tree& files)
{
    const std::string stem = sigmf_stem(path);
    const std::string extension = extension_of(without_compression(path));
    const auto named = [&](const char* lower, const char* upper) {
        // Some disks and programs turn names into upper case.
        return extension == lower
                   ? path
                   : stem + (!files.has(stem + lower) && files.has(stem + upper) ? upper
                                                                                 : lower);
    };
    // A folder may bear the name of the recording that lies beside it.
    if (stem == path &&
        (path == "-" || is_regular_file(path) || (!exists(path) && files.has(path))))
        return std::nullopt;
    const std::string meta = named(sigmf_meta_suffix, ".SIGMF-META");
    if (meta != path && !files.has(meta))
        return std::nullopt;
    return sigmf_files{ meta, named(sigmf_data_suffix, ".SIGMF-DATA") };
}

std::string read_metadata(const std::string& path, file_tree& files)
{
    return as_utf8(files.open(path).read_all(largest_metadata_bytes));
}

} // namespace gr::cellsync
