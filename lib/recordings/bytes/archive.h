// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/bytes/byte_source.h"
#include "support/errors.h"

#include <vector>

/// Compressed files and archives, by libarchive.
namespace gr::cellsync {

/// Packed bytes are damaged, or grow beyond the limit.
struct unpacking_failure : io_failure {
    using io_failure::io_failure;
};

/// The endings of the names of compressed files, each with its dot.
std::vector<std::string> compressed_suffixes();

/// The source itself unless it is compressed.
byte_source decompressed(byte_source source);

/// Whether it begins as tar, zip or 7z do.
bool is_archive(byte_source& source);

struct archive_member {
    std::string name;
    std::optional<std::uint64_t> size;
};

/// Its regular files. A damaged archive gives those before the damage.
std::vector<archive_member> list_archive(byte_source source);

/// The first of that name. In a plain tar file it is read where it lies.
byte_source open_member(byte_source source, const std::string& name);

} // namespace gr::cellsync
