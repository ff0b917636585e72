// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/file.h"

#include <functional>
#include <memory>
#include <optional>

namespace gr::cellsync {

/// Bytes by position. The start of a stream, 32 KiB or more, may be read any number of
/// times, and the rest once, in order.
class byte_source
{
public:
    /// Reads the next bytes, as many as are ready; 0 only at the end.
    using stream = std::function<std::size_t(void* out, std::size_t count)>;

    /// Where the bytes lie in a regular file.
    struct extent {
        std::string path;
        std::uint64_t first_byte;
    };

    /// A file or a pipe; "-" is standard input.
    static byte_source of_file(const std::string& path);
    static byte_source of_bytes(std::string bytes);
    /// `start` has been read from it already.
    static byte_source of_stream(stream next, std::string start = {});

    /// A part of one that has a size.
    byte_source part(std::uint64_t first, std::uint64_t count) &&;

    /// Empty for a stream.
    std::optional<std::uint64_t> size() const { return d_size; }
    const std::optional<extent>& on_disk() const { return d_on_disk; }

    /// Up to `count` bytes. It consumes nothing, so it sees only the start of a stream.
    std::string peek(std::uint64_t position, std::size_t count);

    /// Up to `count` bytes, as many as are ready; 0 only at the end.
    std::size_t read(std::uint64_t position, void* out, std::size_t count);

    /// All the bytes. Throws std::invalid_argument when there are more than `most`.
    std::string read_all(std::size_t most);

private:
    byte_source() = default;

    std::optional<std::uint64_t> d_size;
    std::optional<extent> d_on_disk;
    std::shared_ptr<file> d_file;
    std::string d_start;
    stream d_next;
    std::uint64_t d_streamed = 0;
};

/// The unsigned number that `bytes` hold, lowest first.
std::uint64_t little_endian(std::string_view bytes);

} // namespace gr::cellsync
