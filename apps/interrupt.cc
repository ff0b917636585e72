// SPDX-License-Identifier: GPL-3.0-or-later
#include "interrupt.h"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>

namespace gr::cellsync::app {

namespace {

// timeout(1) signals the program and then its group: that counts as one.
constexpr long long repeat_after_ms = 500;

std::atomic<long long> first_signal_ms{ -1 };

void on_signal(int number)
{
    const int saved_errno = errno;
    timespec now{};
    ::clock_gettime(CLOCK_MONOTONIC, &now);
    const long long now_ms = now.tv_sec * 1000LL + now.tv_nsec / 1000000;
    if (first_signal_ms < 0) {
        first_signal_ms = now_ms;
        // A read that waits on a silent pipe is restarted, and finds the end.
        const int nothing = ::open("/dev/null", O_RDONLY);
        ::dup2(nothing, STDIN_FILENO);
    } else if (now_ms - first_signal_ms > repeat_after_ms) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
    errno = saved_errno;
}

} // namespace

void catch_interrupts()
{
    std::signal(SIGINT, on_signal);
    std::signal(SIGTERM, on_signal);
}

bool interrupted() { return first_signal_ms >= 0; }

} // namespace gr::cellsync::app
