// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <string>

namespace gr::cellsync {

/// An open file. What the user can mend by naming another is a std::invalid_argument; a
/// failure to read or write is an io_failure. Both name the file.
class file
{
public:
    enum class mode {
        read,   ///< "-" is standard input
        create, ///< refuses a file that exists
        replace,
        append ///< "-" is standard output
    };

    file(const std::string& path, mode how);
    ~file();
    file(const file&) = delete;
    file& operator=(const file&) = delete;

    /// Reads up to `size` bytes, as many as are ready; 0 only at the end.
    std::size_t read(void* out, std::size_t size);

    /// Likewise, from a position of a regular file.
    std::size_t read_at(std::uint64_t position, void* out, std::size_t size);

    void skip(std::uint64_t size);
    void write(const void* bytes, std::size_t size);
    void write(const std::string& text) { write(text.data(), text.size()); }

    /// In bytes; 0 for a pipe.
    std::uint64_t size() const;

private:
    void close() const;

    std::string d_path;
    int d_descriptor;
};

/// A link that leads nowhere counts too.
bool exists(const std::string& path);
bool is_regular_file(const std::string& path);

/// Throws std::invalid_argument, which mentions --force, when the file exists.
void require_absent(const std::string& path);

/// Writes all of the text, or else leaves what was there.
void write_whole_file(const std::string& path, const std::string& text, bool overwrite);

/// All of a text file, as UTF-8, whether it was saved so or as UTF-16.
std::string read_text_file(const std::string& path, std::size_t most_bytes);

} // namespace gr::cellsync
