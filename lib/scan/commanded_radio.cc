// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/commanded_radio.h"

#include "support/limits.h"
#include "support/text.h"

#include <utility>

namespace gr::cellsync {

namespace {

constexpr double clipping_note_s = 0.05;
constexpr double greatest_lead_s = 0.5;

} // namespace

void commanded_radio::start(double now_s)
{
    d_earlier_s += std::exchange(d_received_s, 0) + std::exchange(d_lost_s, 0);
    d_start_s = now_s;
    d_lag = stream_lag(now_s);
}

double commanded_radio::lead_s(double now_s) const
{
    return d_received_s - (now_s - d_start_s) * (1 + 1e-6 * widest_clock_ppm) -
           greatest_lead_s;
}

void commanded_radio::take(const arrival& in, radio_feed& feed)
{
    if (const auto place = feed.take_request()) {
        // A source reads its messages between calls, and may be filling the buffer now.
        const std::size_t under_way = d_settings.queue_s > 0 ? in.buffer_samples : 0;
        d_retune = retune{ place->center_hz, d_position, d_position + under_way };
        d_is_tuned = false;
    }
    // gr-soapy's tags come at an overflow, and may be older than the last command.
    if (d_retune && in.center_hz && d_settings.tags_retunes)
        d_retune->tagged_hz = in.center_hz;

    const bool is_retune_tag =
        d_retune && d_settings.tags_retunes && in.lost_s.value_or(0) == 0;
    const bool follows_loss =
        d_received_s > 0 && (in.lost_s || in.center_hz) && !is_retune_tag;
    follow_clock(in, follows_loss);

    const std::size_t stale = d_retune ? pass_stale(in, feed) : 0;
    if (d_is_tuned && stale < in.samples.size()) {
        radio_feed::piece next{ {},
                                d_position + stale,
                                d_earlier_s + d_received_s + d_lost_s +
                                    double(stale) / d_sample_rate,
                                follows_loss && stale == 0 };
        append(next.samples, in.samples.from(stale));
        watch_level(next.samples, feed);
        feed.put(std::move(next));
    }
    d_received_s += length(in.samples) / d_sample_rate;
    d_position += in.samples.size();
}

void commanded_radio::follow_clock(const arrival& in, bool follows_loss)
{
    const double received_s = d_received_s + length(in.samples) / d_sample_rate;
    if (follows_loss)
        d_lag.observe_loss(in.now_s, received_s);
    else
        d_lag.observe(in.now_s, received_s);
    // Debian 12's RTL-SDR module has a time that runs twice too fast.
    const double lost_s = in.lost_s.value_or(0);
    const double possible_s = std::max(0.0, in.now_s - d_start_s - received_s - d_lost_s);
    d_lost_s += d_settings.queue_s > 0 ? std::min(lost_s, possible_s) : lost_s;
}

std::size_t commanded_radio::pass_stale(const arrival& in, radio_feed& feed)
{
    retune& last = *d_retune;
    const std::uint64_t end = d_position + in.samples.size();
    const std::uint64_t settling = samples_in(d_settings.settle_s);
    if (last.tagged_hz && !is_near(*last.tagged_hz)) {
        if (end < last.commanded_at + settling) // that tag may be from before
            return in.samples.size();
        if (!std::exchange(d_told_unreachable, true))
            feed.note("what the radio cannot tune to is skipped: it stopped at " +
                      quantity_text(*last.tagged_hz, "Hz"));
        feed.put(radio_feed::answer{});
        d_retune.reset();
        return in.samples.size();
    }

    if (!last.settled_at)
        if (const auto fresh = first_fresh(in))
            last.settled_at = *fresh + settling;
    if (!last.settled_at || *last.settled_at >= end)
        return in.samples.size();
    const std::size_t stale = std::max(*last.settled_at, d_position) - d_position;
    feed.put(radio_feed::answer{
        radio_place{ last.tagged_hz.value_or(last.asked_hz), d_sample_rate } });
    d_is_tuned = true;
    d_retune.reset();
    return stale;
}

/// The first of the samples that was surely received after the radio had obeyed.
std::optional<std::uint64_t> commanded_radio::first_fresh(const arrival& in)
{
    retune& last = *d_retune;
    const std::uint64_t end = d_position + in.samples.size();
    if (end <= last.obeyed_by)
        return std::nullopt;
    last.obeyed_s = last.obeyed_s.value_or(in.now_s);
    std::uint64_t fresh = last.obeyed_by + samples_in(d_settings.queue_s);
    if (const auto taken_s = d_lag.taken_s(d_received_s))
        fresh = std::min(fresh, d_position + samples_in(*last.obeyed_s - *taken_s));
    return fresh < end ? std::optional(std::max(fresh, last.obeyed_by)) : std::nullopt;
}

void commanded_radio::watch_level(span<const sample> in, radio_feed& feed)
{
    if (d_told_clipping)
        return;
    d_level.add(in);
    if (d_level.count() < clipping_note_s * d_sample_rate)
        return;
    d_told_clipping = std::exchange(d_level, {}).clips();
    if (d_told_clipping)
        feed.note("the radio clips: lower its gain");
}

bool commanded_radio::is_near(double center_hz) const
{
    return std::abs(center_hz - d_retune->asked_hz) <= d_sample_rate / 10;
}

std::uint64_t commanded_radio::samples_in(double span_s) const
{
    return std::llround(std::max(0.0, span_s) * d_sample_rate);
}

} // namespace gr::cellsync
