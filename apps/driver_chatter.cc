// SPDX-License-Identifier: GPL-3.0-or-later
#include "driver_chatter.h"

#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <utility>

namespace gr::cellsync::app {

namespace {

constexpr std::size_t most_lines = 100;
constexpr std::size_t longest_line = 1000;

} // namespace

driver_chatter::driver_chatter() : d_plain(stderr)
{
    cookie_io_functions_t functions{};
    functions.write = [](void* self, const char* text, std::size_t size) {
        static_cast<driver_chatter*>(self)->write({ text, size });
        return static_cast<ssize_t>(size);
    };
    if (std::FILE* const filtered = ::fopencookie(this, "w", functions)) {
        std::setvbuf(filtered, nullptr, _IONBF, 0);
        stderr = filtered;
    }
}

driver_chatter::~driver_chatter()
{
    if (stderr != d_plain)
        std::fclose(std::exchange(stderr, d_plain));
}

void driver_chatter::write(const std::string& text)
{
    const std::lock_guard lock(d_mutex);
    if (std::this_thread::get_id() == d_own_thread) {
        std::fwrite(text.data(), 1, text.size(), d_plain);
        return;
    }
    for (const char letter : text) {
        if (letter != '\n' && d_line.size() < longest_line) {
            d_line += letter;
            continue;
        }
        const std::string line = std::exchange(d_line, {});
        std::string kind = line; // whatever frequency it names
        kind.erase(
            std::remove_if(kind.begin(),
                           kind.end(),
                           [](unsigned char each) { return std::isdigit(each) != 0; }),
            kind.end());
        if (d_shown.size() < most_lines && d_shown.insert(kind).second)
            std::fprintf(d_plain,
                         "%s%s\n",
                         ::isatty(STDERR_FILENO) == 1 ? "\r\033[K" : "",
                         line.c_str());
    }
}

} // namespace gr::cellsync::app
