// SPDX-License-Identifier: GPL-3.0-or-later
#include "surveys/gpsd.h"

#include "support/late_library.h"

#include <cmath>
#include <utility>

#ifdef CELLSYNC_LIBRARY
#include <gps.h>
#endif

namespace gr::cellsync {

namespace {

using real_seconds = std::chrono::duration<double>;
constexpr std::chrono::seconds retry_period{ 2 };
constexpr int most_reports_per_poll = 10000;

/// gpsd is not there, or has gone.
struct no_connection : std::exception {
};

} // namespace

#ifdef CELLSYNC_LIBRARY

class gpsd_client::session
{
public:
    explicit session(int port)
    {
        if (LATE(gps_open)("127.0.0.1", std::to_string(port).c_str(), &d_state) != 0)
            throw no_connection();
        LATE(gps_stream)(&d_state, WATCH_ENABLE | WATCH_JSON, nullptr);
    }
    ~session() { d_close(&d_state); }
    session(const session&) = delete;
    session& operator=(const session&) = delete;

    /// The fix as it stands after the next report, if one comes in time.
    std::optional<fix> next(double wait_s)
    {
        if (!LATE(gps_waiting)(&d_state, static_cast<int>(wait_s * 1e6)))
            return std::nullopt;
        if (LATE(gps_read)(&d_state, nullptr, 0) < 0)
            throw no_connection();
        const gps_fix_t& now = d_state.fix;
        fix report{ static_cast<double>(now.time.tv_sec) +
                        1e-9 * static_cast<double>(now.time.tv_nsec),
                    {} };
        if (now.mode >= MODE_2D && std::abs(now.latitude) <= 90 &&
            std::abs(now.longitude) <= 180)
            report.where = { now.latitude, now.longitude };
        return report;
    }

private:
    static const late_library& library()
    {
        static const late_library loaded(CELLSYNC_LIBRARY, "gpsd");
        return loaded;
    }

    decltype(&::gps_close) d_close = LATE(gps_close);
    gps_data_t d_state{};
};

#else

class gpsd_client::session
{
public:
    explicit session(int /*port*/)
    {
        throw std::invalid_argument("gpsd needs libgps, which this was built without");
    }
    std::optional<fix> next(double /*wait_s*/) { return std::nullopt; }
};

#endif

gpsd_client::gpsd_client(int port) : d_port(port) {}

gpsd_client::~gpsd_client() = default;

bool gpsd_client::poll(double wait_s)
try {
    const clock::time_point start = clock::now();
    // What has queued up since the last poll may be as old as that.
    const clock::time_point earliest = std::exchange(d_polled_at, start);
    if (!d_session && start < d_next_try)
        return false;
    if (!d_session)
        d_session = std::make_unique<session>(d_port);
    bool is_new = false;
    for (int count = 0; count < most_reports_per_poll; ++count) {
        const double left_s =
            where() ? 0 : wait_s - real_seconds(clock::now() - start).count();
        const auto report = d_session->next(std::fmax(left_s, 0));
        if (!report)
            break;
        const bool moves =
            report->where && d_latest &&
            (!d_latest->where || report->where->latitude != d_latest->where->latitude);
        if (!d_latest || moves || report->time_s != d_latest->time_s) {
            d_fixed_at = left_s > 0 ? clock::now() : earliest;
            is_new = true;
        }
        d_latest = report;
    }
    return is_new;
} catch (const no_connection&) {
    d_session.reset();
    d_next_try = clock::now() + retry_period;
    return false;
}

std::optional<place> gpsd_client::where() const
{
    const bool is_fresh =
        d_latest && real_seconds(clock::now() - d_fixed_at).count() <= track::held_s;
    return is_fresh ? d_latest->where : std::nullopt;
}

} // namespace gr::cellsync
