// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace gr::cellsync::app {

/// A line on stderr that is rewritten in place. It shows only on a terminal, and only
/// once the work has taken a moment.
class progress
{
public:
    progress();
    ~progress();
    progress(const progress&) = delete;
    progress& operator=(const progress&) = delete;

    /// With the share that is `done`, 0 to 1, it adds a percentage and the time left.
    /// Cheap enough to call for every piece of input.
    void show(const std::string& activity, std::optional<double> done = {});

    /// Whether show() would write now.
    bool is_due() const { return d_on_terminal && clock::now() >= d_next; }

    /// How long the rest will take at the recent speed; 0 while nothing is `done`.
    double left_s(double done) const;

    /// Clears the line, if there is one. Call it before writing anything else.
    static void erase();

private:
    using clock = std::chrono::steady_clock;

    struct milestone {
        double spent_s = 0;
        double done = 0;
    };

    double spent_s() const;
    void mark(double done);

    bool d_on_terminal;
    clock::time_point d_start;
    clock::time_point d_next;
    milestone d_earlier;
    milestone d_latest;
};

} // namespace gr::cellsync::app
