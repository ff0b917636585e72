// SPDX-License-Identifier: GPL-3.0-or-later
#include "progress.h"

#include "support/text.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

namespace gr::cellsync::app {

namespace {

constexpr std::chrono::milliseconds refresh_period{ 200 };
constexpr const char* clear_line = "\r\033[K";

bool line_is_shown = false;

std::string time_text(double seconds)
{
    if (seconds < 100)
        return fixed_text(std::ceil(seconds), 0) + " s";
    return seconds < 6000 ? fixed_text(seconds / 60, 0) + " min"
                          : fixed_text(seconds / 3600, 1) + " h";
}

std::size_t terminal_columns()
{
    winsize size{};
    return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                             : 80;
}

} // namespace

progress::progress()
    : d_on_terminal(::isatty(STDERR_FILENO) == 1),
      d_start(clock::now()),
      d_next(d_start + refresh_period)
{
}

progress::~progress() { erase(); }

void progress::show(const std::string& activity, std::optional<double> done)
{
    const auto now = clock::now();
    if (!d_on_terminal || now < d_next)
        return;
    d_next = now + refresh_period;

    std::string line;
    if (done > 0) {
        const double share = std::min(*done, 1.0);
        const double spent_s = std::chrono::duration<double>(now - d_start).count();
        line = fixed_text(100 * share, 0) + " %, " +
               time_text(spent_s * (1 - share) / share) + " left: ";
    }
    line += printable(activity);
    // A line that wraps cannot be erased.
    line.resize(std::min(line.size(), terminal_columns() - 1));
    std::fputs((clear_line + line).c_str(), stderr);
    line_is_shown = true;
}

void progress::erase()
{
    if (std::exchange(line_is_shown, false))
        std::fputs(clear_line, stderr);
}

} // namespace gr::cellsync::app
