// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/file.h"

#include <optional>

namespace gr::cellsync {

/// The bytes of a file or a pipe, by position. A pipe's first 32 KiB may be read any
/// number of times, and the rest once, in order.
class byte_source
{
public:
    /// "-" is standard input.
    explicit byte_source(const std::string& path);

    /// Empty for a pipe.
    std::optional<std::uint64_t> size() const { return d_size; }

    /// Up to `count` bytes. It consumes nothing, so it sees only the start of a pipe.
    std::string peek(std::uint64_t position, std::size_t count);

    /// Up to `count` bytes, as many as are ready; 0 only at the end.
    std::size_t read(std::uint64_t position, void* out, std::size_t count);

private:
    file d_file;
    std::optional<std::uint64_t> d_size;
    std::string d_pipe_start;
    std::uint64_t d_pipe_position = 0;
};

/// The unsigned number that `bytes` hold, lowest first.
std::uint64_t little_endian(std::string_view bytes);

} // namespace gr::cellsync
