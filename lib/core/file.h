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

    void skip(std::uint64_t size);
    void write(const void* bytes, std::size_t size);
    void write(const std::string& text) { write(text.data(), text.size()); }

    /// In bytes; 0 for a pipe.
    std::uint64_t size() const;

private:
    std::string d_path;
    int d_descriptor;
};

/// All of a text file, as UTF-8, whether it was saved so or as UTF-16.
std::string read_text_file(const std::string& path, std::size_t most_bytes);

} // namespace gr::cellsync
