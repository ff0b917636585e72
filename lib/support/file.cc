// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/file.h"

#include "support/limits.h"
#include "support/text.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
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
    if (path == "-" && how == file::mode::read)
        return STDIN_FILENO;
    if (path == "-" && how == file::mode::append)
        return STDOUT_FILENO;
    constexpr int writing = O_WRONLY | O_CREAT;
    const int flags = how == file::mode::read      ? O_RDONLY
                      : how == file::mode::create  ? writing | O_EXCL
                      : how == file::mode::replace ? writing | O_TRUNC
                                                   : writing | O_APPEND;
    return ::open(path.c_str(), flags | O_CLOEXEC, 0666);
}

/// Repeats a read that a signal interrupted.
template <class Read>
std::size_t read_with(const std::string& path, const Read& read)
{
    for (;;) {
        const ssize_t count = read();
        if (count >= 0)
            return count;
        if (errno != EINTR)
            throw io_failure(failure_text("read", path, errno));
    }
}

} // namespace

file::file(const std::string& path, mode how)
    : d_path(path), d_descriptor(open_descriptor(path, how))
{
    const char* const verb = how == mode::read ? "read" : "write";
    if (d_descriptor < 0 && (errno == ENOSPC || errno == EDQUOT || errno == EIO))
        throw io_failure(failure_text(verb, path, errno));
    if (d_descriptor < 0)
        throw std::invalid_argument(failure_text(verb, path, errno));
    struct stat status {
    };
    if (::fstat(d_descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        close();
        throw std::invalid_argument(failure_text(verb, path, EISDIR));
    }
}

file::~file() { close(); }

void file::close() const
{
    if (d_descriptor > STDERR_FILENO)
        ::close(d_descriptor);
}

std::size_t file::read(void* out, std::size_t size)
{
    return read_with(d_path, [&] { return ::read(d_descriptor, out, size); });
}

std::size_t file::read_at(std::uint64_t position, void* out, std::size_t size)
{
    return read_with(d_path, [&] {
        return ::pread(d_descriptor, out, size, static_cast<off_t>(position));
    });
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

bool exists(const std::string& path)
{
    struct stat status {
    };
    return ::lstat(path.c_str(), &status) == 0;
}

bool is_regular_file(const std::string& path)
{
    struct stat status {
    };
    return ::stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

void require_absent(const std::string& path)
{
    if (exists(path))
        throw std::invalid_argument(in_quotes(path) +
                                    " exists: choose another name, or give --force");
}

void write_whole_file(const std::string& path, const std::string& text, bool overwrite)
{
    const bool replaces = overwrite && exists(path);
    const std::string fresh = replaces ? path + "." + std::to_string(::getpid()) : path;
    file out(fresh, file::mode::create);
    try {
        out.write(text);
        if (replaces && std::rename(fresh.c_str(), path.c_str()) != 0)
            throw io_failure(failure_text("replace", path, errno));
    } catch (const io_failure&) {
        ::unlink(fresh.c_str());
        throw;
    }
}

std::string read_text_file(const std::string& path, std::size_t most_bytes)
{
    file source(path, file::mode::read);
    require_size(in_quotes(path), source.size(), most_bytes);
    std::string bytes;
    bytes.reserve(source.size());
    std::array<char, 16384> piece{};
    while (const std::size_t count = source.read(piece.data(), piece.size())) {
        bytes.append(piece.data(), count);
        require_size(in_quotes(path), bytes.size(), most_bytes);
    }
    return as_utf8(std::move(bytes));
}

} // namespace gr::cellsync
