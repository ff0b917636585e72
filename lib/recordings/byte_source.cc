// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/byte_source.h"

namespace gr::cellsync {

namespace {
constexpr std::size_t pipe_start_bytes = 32768;
} // namespace

byte_source::byte_source(const std::string& path) : d_file(path, file::mode::read)
{
    if (path != "-" && d_file.size() > 0) {
        d_size = d_file.size();
        return;
    }
    d_pipe_start.resize(pipe_start_bytes);
    while (const std::size_t count = d_file.read(d_pipe_start.data() + d_pipe_position,
                                                 pipe_start_bytes - d_pipe_position))
        d_pipe_position += count;
    d_pipe_start.resize(d_pipe_position);
}

std::string byte_source::peek(std::uint64_t position, std::size_t count)
{
    if (!d_size)
        return position < d_pipe_start.size() ? d_pipe_start.substr(position, count) : "";
    std::string bytes(count, 0);
    std::size_t done = 0;
    while (const auto more = read(position + done, bytes.data() + done, count - done))
        done += more;
    bytes.resize(done);
    return bytes;
}

std::size_t byte_source::read(std::uint64_t position, void* out, std::size_t count)
{
    if (d_size)
        return position < *d_size ? d_file.read_at(position, out, count) : 0;
    if (position < d_pipe_start.size())
        return d_pipe_start.copy(static_cast<char*>(out), count, position);
    if (position > d_pipe_position)
        d_file.skip(position - d_pipe_position);
    const std::size_t done = d_file.read(out, count);
    d_pipe_position = position + done;
    return done;
}

std::uint64_t little_endian(std::string_view bytes)
{
    std::uint64_t value = 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte)
        value = value << 8 | static_cast<unsigned char>(*byte);
    return value;
}

} // namespace gr::cellsync
