// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/bytes/file_tree.h"

/// Finds the two parts of a SigMF recording.
namespace gr::cellsync {

constexpr const char* sigmf_meta_suffix = ".sigmf-meta";
constexpr const char* sigmf_data_suffix = ".sigmf-data";

struct sigmf_files {
    std::string meta_path;
    std::string data_path;
};

/// Without either suffix, and then without that of a compression.
std::string sigmf_stem(const std::string& path);

/// `path` is either file, or their common name. Empty when it is none of these.
std::optional<sigmf_files> find_sigmf(const std::string& path, file_tree& files);

/// All of a metadata file, as UTF-8.
std::string read_metadata(const std::string& path, file_tree& files);

} // namespace gr::cellsync
