// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/file.h"

#include "core/errors.h"
#include "core/text.h"

#include <boost/locale/encoding_utf.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace gr::cellsync {

namespace {

std::string failure_text(const char* verb, const std::string& path, int error)
{
    return std::string("cannot ") + verb + " " + in_quotes(path) + ": " +
           std::generic_category().message(error);
}

int open_descriptor(const std::string& path, file::mode how)
{
    if (path == "-" && (how == file::mode::read || how == file::mode::append))
        return ::dup(how == file::mode::read ? STDIN_FILENO : STDOUT_FILENO);
    constexpr int writing = O_WRONLY | O_CREAT;
    const int flags = how == file::mode::read      ? O_RDONLY
                      : how == file::mode::create  ? writing | O_EXCL
                      : how == file::mode::replace ? writing | O_TRUNC
                                                   : writing | O_APPEND;
    return ::open(path.c_str(), flags | O_CLOEXEC, 0666);
}

/// Empty unless `bytes` begins as UTF-16 does: with its mark, or with an ASCII character.
std::string from_utf16(const std::string& bytes)
{
    if (bytes.size() < 2)
        return {};
    const bool little =
        bytes.compare(0, 2, "\xFF\xFE") == 0 || (bytes[0] != 0 && bytes[1] == 0);
    const bool big =
        bytes.compare(0, 2, "\xFE\xFF") == 0 || (bytes[0] == 0 && bytes[1] != 0);
    std::u16string units;
    for (std::size_t i = 0; (little || big) && i + 1 < bytes.size(); i += 2)
        units += static_cast<char16_t>(
            static_cast<unsigned char>(bytes[i + (big ? 1 : 0)]) |
            static_cast<unsigned char>(bytes[i + (big ? 0 : 1)]) << 8);
    return boost::locale::conv::utf_to_utf<char>(units);
}

} // namespace

file::file(const std::string& path, mode how)
    : d_path(path), d_descriptor(open_descriptor(path, how))
{
    const char* const verb = how == mode::read ? "read" : "write";
    if (d_descriptor < 0)
        throw std::invalid_argument(failure_text(verb, path, errno));
    struct stat status {
    };
    if (::fstat(d_descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        ::close(d_descriptor);
        throw std::invalid_argument(failure_text(verb, path, EISDIR));
    }
}

file::~file() { ::close(d_descriptor); }

std::size_t file::read(void* out, std::size_t size)
{
    for (;;) {
        const ssize_t count = ::read(d_descriptor, out, size);
        if (count >= 0)
            return count;
        if (errno != EINTR)
            throw io_failure(failure_text("read", d_path, errno));
    }
}

void file::skip(std::uint64_t size)
{
    if (::lseek(d_descriptor, static_cast<off_t>(size), SEEK_CUR) >= 0)
        return;
    std::array<char, 16384> ignored{};
    while (const auto count =
               read(ignored.data(), std::min<std::uint64_t>(size, ignored.size())))
        size -= count;
}

void file::write(const void* bytes, std::size_t size)
{
    for (std::size_t done = 0; done < size;) {
        const ssize_t count =
            ::write(d_descriptor, static_cast<const char*>(bytes) + done, size - done);
        if (count >= 0)
            done += count;
        else if (errno != EINTR)
            throw io_failure(
                failure_text("write", d_path == "-" ? "stdout" : d_path, errno));
    }
}

std::uint64_t file::size() const
{
    struct stat status {
    };
    return ::fstat(d_descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size
                                                                          : 0;
}

std::string read_text_file(const std::string& path, std::size_t most_bytes)
{
    file source(path, file::mode::read);
    std::string bytes;
    std::array<char, 16384> piece{};
    while (const std::size_t count = source.read(piece.data(), piece.size())) {
        bytes.append(piece.data(), count);
        if (bytes.size() > most_bytes)
            throw std::invalid_argument(in_quotes(path) +
                                        " is larger than the limit of " +
                                        std::to_string(most_bytes >> 20) + " MiB");
    }
    std::string converted = from_utf16(bytes);
    return converted.empty() ? bytes : converted;
}

} // namespace gr::cellsync
