// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "surveys/track.h"

#include <chrono>
#include <memory>

namespace gr::cellsync {

/// Follows the gpsd of this machine, and finds it again when it has been away.
class gpsd_client
{
public:
    explicit gpsd_client(int port);
    ~gpsd_client();

    /// Reads what has come, waiting up to `wait_s` for a first fix. Returns whether the
    /// fix is another than before.
    bool poll(double wait_s = 0);

    /// Empty without a fix, or with a stale one.
    std::optional<place> where() const;

    bool is_connected() const { return d_session != nullptr; }

private:
    using clock = std::chrono::steady_clock;
    class session;

    int d_port;
    std::unique_ptr<session> d_session;
    std::optional<fix> d_latest; ///< by the receiver's clock
    clock::time_point d_fixed_at;
    clock::time_point d_polled_at = clock::now();
    clock::time_point d_next_try;
};

} // namespace gr::cellsync
