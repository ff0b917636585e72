// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/bytes/byte_source.h"

#include "support/limits.h"

#include <algorithm>
#include <array>

namespace gr::cellsync {

namespace {
constexpr std::size_t piece_bytes = 32768;
} // namespace

byte_source byte_source::of_file(const std::string& path)
{
    auto opened = std::make_shared<file>(path, file::mode::read);
    if (path == "-" || opened->size() == 0)
        return of_stream(
            [opened](void* out, std::size_t count) { return opened->read(out, count); });
    byte_source source;
    source.d_size = opened->size();
    source.d_on_disk = { path, 0 };
    source.d_file = std::move(opened);
    return source;
}

byte_source byte_source::of_bytes(std::string bytes)
{
    byte_source source;
    source.d_size = bytes.size();
    source.d_start = std::move(bytes);
    return source;
}

byte_source byte_source::of_stream(stream next, std::string start)
{
    std::size_t filled = start.size();
    start.resize(std::max(filled, piece_bytes));
    while (const std::size_t count =
               filled < start.size() ? next(&start[filled], start.size() - filled) : 0)
        filled += count;
    start.resize(filled);
    byte_source source;
    source.d_start = std::move(start);
    source.d_next = std::move(next);
    source.d_streamed = filled;
    return source;
}

byte_source byte_source::part(std::uint64_t first, std::uint64_t count) &&
{
    first = std::min(first, d_size.value());
    d_size = std::min(count, *d_size - first);
    if (d_on_disk)
        d_on_disk->first_byte += first;
    else
        d_start = d_start.substr(first, *d_size);
    return std::move(*this);
}

std::string byte_source::peek(std::uint64_t position, std::size_t count)
{
    if (!d_file)
        return position < d_start.size() ? d_start.substr(position, count) : "";
    std::string bytes(std::min<std::uint64_t>(count, *d_size), 0);
    std::size_t done = 0;
    while (const auto more =
               read(position + done, bytes.data() + done, bytes.size() - done))
        done += more;
    bytes.resize(done);
    return bytes;
}

std::size_t byte_source::read(std::uint64_t position, void* out, std::size_t count)
{
    if (position < d_start.size())
        return d_start.copy(static_cast<char*>(out), count, position);
    if (d_size && position >= *d_size)
        return 0;
    if (d_size)
        return d_file->read_at(d_on_disk->first_byte + position,
                               out,
                               std::min<std::uint64_t>(count, *d_size - position));
    while (d_streamed < position) {
        std::array<char, piece_bytes> passed;
        const std::size_t more = d_next(
            passed.data(), std::min<std::uint64_t>(passed.size(), position - d_streamed));
        if (more == 0)
            return 0;
        d_streamed += more;
    }
    const std::size_t done = d_next(out, count);
    d_streamed += done;
    return done;
}

std::string byte_source::read_all(std::size_t most)
{
    require_size("it", d_size.value_or(0), most);
    if (d_size)
        return peek(0, *d_size);
    std::string bytes;
    std::array<char, piece_bytes> piece{};
    while (const std::size_t count = read(bytes.size(), piece.data(), piece.size())) {
        require_size("it", bytes.size() + count, most);
        bytes.append(piece.data(), count);
    }
    return bytes;
}

std::uint64_t little_endian(std::string_view bytes)
{
    std::uint64_t value = 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte)
        value = value << 8 | static_cast<unsigned char>(*byte);
    return value;
}

} // namespace gr::cellsync
