// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <string>

/// Finds the two parts of a SigMF recording, on disk or in an archive.
namespace gr::cellsync {

constexpr const char* sigmf_meta_suffix = ".sigmf-meta";
constexpr const char* sigmf_data_suffix = ".sigmf-data";

struct sigmf_files {
    std::string meta_text;
    std::string data_path;

    /// Where the data lies, when `data_path` is an archive.
    struct extent {
        std::uint64_t first_byte;
        std::uint64_t size;
    };
    std::optional<extent> in_archive;
};

/// Without either suffix.
std::string sigmf_stem(const std::string& path);

/// `path` is either file, their common name, an archive of one recording, or
/// ARCHIVE.sigmf/NAME. Empty when it is none of these.
std::optional<sigmf_files> find_sigmf(const std::string& path);

} // namespace gr::cellsync
