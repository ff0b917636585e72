// SPDX-License-Identifier: GPL-3.0-or-later
#include "progress.h"

#include "support/text.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <utility>

namespace gr::cellsync::app {

namespace {

constexpr std::chrono::milliseconds refresh_period{ 200 };
constexpr const char* clear_line = "\r\033[K";

std::atomic<bool> line_is_shown{ false }; // a live search writes from its own thread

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
    if (!is_due())
        return;
    d_next = clock::now() + refresh_period;

    std::string line;
    if (done > 0) {
        const double share = std::min(*done, 1.0);
        mark(share);
        line = fixed_text(100 * share, 0) + " %, " + time_text(left_s(share)) + " left: ";
    }
    line += printable(activity);
    // A line that wraps cannot be erased.
    line.resize(std::min(line.size(), terminal_columns() - 1));
    std::fputs((clear_line + line).c_str(), stderr);
    line_is_shown = true;
}

double progress::spent_s() const
{
    return std::chrono::duration<double>(clock::now() - d_start).count();
}

/// A search is slowest at first, so the first quarter to half of the time is left out.
void progress::mark(double done)
{
    if (const double now_s = spent_s();
        now_s > 2 * d_latest.spent_s && done > d_latest.done)
        d_earlier = std::exchange(d_latest, { now_s, done });
}

double progress::left_s(double done) const
{
    const milestone from = done > d_earlier.done ? d_earlier : milestone{};
    return done > 0 ? (spent_s() - from.spent_s) * (1 - done) / (done - from.done) : 0;
}

void progress::erase()
{
    if (line_is_shown.exchange(false))
        std::fputs(clear_line, stderr);
}

} // namespace gr::cellsync::app
