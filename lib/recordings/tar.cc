// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/tar.h"

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace gr::cellsync {

namespace {

constexpr std::size_t block_bytes = 512;
constexpr std::size_t longest_extension_bytes = 8192;
constexpr int most_headers = 10000;

std::string text_in(const std::string& bytes, std::size_t first, std::size_t count)
{
    const std::string field = bytes.substr(first, count);
    return field.substr(0, field.find('\0'));
}

std::uint64_t number_in(const std::string& text, int base)
{
    std::uint64_t value = 0;
    const std::size_t first = std::min(text.find_first_not_of(' '), text.size());
    std::from_chars(text.data() + first, text.data() + text.size(), value, base);
    return value;
}

bool checksum_holds(std::string header)
{
    const std::uint64_t stated = number_in(header.substr(148, 8), 8);
    std::uint64_t sum = 0;
    for (const char byte : header.replace(148, 8, 8, ' '))
        sum += static_cast<unsigned char>(byte);
    return sum == stated;
}

std::uint64_t size_in(const std::string& header)
{
    if ((header[124] & 0x80) == 0)
        return number_in(header.substr(124, 12), 8);
    // 8 GiB up.
    return little_endian(std::string(header.rend() - 136, header.rend() - 128));
}

std::string name_in(const std::string& header)
{
    const std::string folder =
        text_in(header, 257, 6) == "ustar" ? text_in(header, 345, 155) : "";
    return (folder.empty() ? "" : folder + "/") + text_in(header, 0, 100);
}

/// A pax header is lines of "LENGTH key=value". Empty when the key is absent.
std::string pax_value(const std::string& lines, const std::string& key)
{
    const std::size_t at = lines.find(" " + key + "=");
    if (at == std::string::npos)
        return {};
    const std::size_t first = at + key.size() + 2;
    return lines.substr(first, lines.find('\n', first) - first);
}

} // namespace

std::vector<tar_member> list_tar(byte_source& archive)
{
    std::vector<tar_member> members;
    std::string next_name; // what an extension header says of the member after it
    std::string next_size;
    std::uint64_t position = 0;
    for (int count = 0; count < most_headers; ++count) {
        const std::string header = archive.peek(position, block_bytes);
        if (!archive.size() || header.size() < block_bytes || !checksum_holds(header)) {
            if (count == 0)
                throw std::invalid_argument("it is not a tar archive");
            return members;
        }
        position += block_bytes;
        const std::uint64_t size =
            std::min(next_size.empty() ? size_in(header) : number_in(next_size, 10),
                     *archive.size() - position);
        const char type = header[156];
        if (type == '0' || type == 0)
            members.push_back(
                { next_name.empty() ? name_in(header) : next_name, position, size });

        const std::string more =
            type == 'x' || type == 'L'
                ? archive.peek(position,
                               std::min<std::uint64_t>(size, longest_extension_bytes))
                : "";
        next_name = type == 'L' ? text_in(more, 0, more.size()) : pax_value(more, "path");
        next_size = type == 'L' ? "" : pax_value(more, "size");
        position += (size + block_bytes - 1) / block_bytes * block_bytes;
    }
    throw std::invalid_argument("it has more than the limit of " +
                                std::to_string(most_headers) + " entries");
}

} // namespace gr::cellsync
