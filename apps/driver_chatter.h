// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdio>
#include <mutex>
#include <set>
#include <string>
#include <thread>

namespace gr::cellsync::app {

/// Radios' libraries write to stderr from their own threads, some at every retune. While
/// this lives, each such line is shown once, and never runs into the progress line.
class driver_chatter
{
public:
    driver_chatter();
    ~driver_chatter();
    driver_chatter(const driver_chatter&) = delete;
    driver_chatter& operator=(const driver_chatter&) = delete;

private:
    void write(const std::string& text);

    std::FILE* d_plain;
    std::thread::id d_own_thread = std::this_thread::get_id();
    std::mutex d_mutex;
    std::string d_line;
    std::set<std::string> d_shown;
};

} // namespace gr::cellsync::app
