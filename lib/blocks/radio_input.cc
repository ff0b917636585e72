// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/radio_input.h"

#include "blocks/flowgraph.h"
#include "support/limits.h"

namespace gr::cellsync {

namespace {

constexpr double longest_radio_queue_s = 1.2; // an RTL-SDR's 15 buffers

} // namespace

radio_input::radio_input(gr::block& block, gr::logger& log, const arguments& given)
    : d_block(block),
      d_log(log),
      d_sample_rate(given.real("sample_rate")),
      d_center_hz(given.get<std::optional<double>>("center_hz")),
      d_settle_s(given.real("settle_s"))
{
    check(given);
}

void radio_input::check(const arguments& given)
{
    require_sample_rate(given.real("sample_rate"));
    require_center(given.get<std::optional<double>>("center_hz"));
    require_range("settle_s", given.real("settle_s"), 0.0, 60.0);
}

void radio_input::start()
{
    // lock() empties the buffers.
    d_ran_before = std::exchange(d_last_taken, {}).has_value() || d_ran_before;
    d_broken = d_broken || d_ran_before;
    d_tags = {};
    d_queued = 0;
}

void radio_input::adjust(const arguments& given)
{
    d_settle_s = given.real("settle_s");
    const double old_rate = d_sample_rate;
    if (!retune(given.real("sample_rate"), given.get<std::optional<double>>("center_hz")))
        return;
    if (d_last_taken || (d_ran_before && is_behind_radio(d_block))) {
        d_queued = std::lround(queued_s(d_block, old_rate) * old_rate);
        settle(static_cast<double>(d_queued) / d_sample_rate);
    }
}

radio_input::piece radio_input::next(std::size_t offered)
{
    for (const std::size_t rest : { d_queued, d_stale })
        offered = rest > 0 ? std::min(offered, rest) : offered;
    const auto told = d_tags.read(d_block, d_log, offered, d_sample_rate);

    // A radio tags the next buffer that it reads, not the first of the new tuning.
    if (d_queued == 0 &&
        retune(told.sample_rate.value_or(d_sample_rate),
               told.center_hz ? told.center_hz : d_center_hz) &&
        d_last_taken && is_behind_radio(d_block))
        settle(0);

    const piece taken{ told.count,
                       std::exchange(d_broken, false) || told.lost_s,
                       d_stale > 0,
                       told.lost_s.value_or(0),
                       told.time_s };
    d_queued -= std::min(d_queued, taken.count);
    d_stale -= std::min(d_stale, taken.count);
    d_broken = taken.is_stale && d_stale == 0;
    track_backlog(taken.count);
    return taken;
}

bool radio_input::retune(double sample_rate, std::optional<double> center_hz)
{
    const bool differs = sample_rate != d_sample_rate || center_hz != d_center_hz;
    d_sample_rate = sample_rate;
    d_center_hz = center_hz;
    d_broken = d_broken || differs;
    return differs;
}

void radio_input::settle(double queued_s)
{
    track_backlog(0);
    d_stale = std::lround((queued_s + d_backlog_s + d_settle_s) * d_sample_rate);
}

/// The radio goes on filling its queue while the flowgraph is busy.
void radio_input::track_backlog(std::size_t taken)
{
    const auto now = clock::now();
    const std::chrono::duration<double> passed =
        now - std::exchange(d_last_taken, now).value_or(now);
    d_backlog_s = std::clamp(d_backlog_s + passed.count() -
                                 static_cast<double>(taken) / d_sample_rate,
                             0.0,
                             longest_radio_queue_s);
}

} // namespace gr::cellsync
