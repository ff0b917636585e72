// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/live_scan.h"

namespace gr::cellsync {

namespace {

constexpr double patience_s = 0.1;

// Of the rate. Every cell refines the crystal's error, and with it the next centre.
constexpr double near_share = 0.002;

} // namespace

live_scan::live_scan(radio_feed& feed,
                     const scan_options& options,
                     scanner::listeners told,
                     bool is_patient)
    : d_feed(feed), d_scanner(options, std::move(told)), d_is_patient(is_patient)
{
    if (!is_patient)
        d_scanner.set_pace([&feed] { return feed.wait_s(); });
}

live_scan::step live_scan::advance(double until_s)
{
    if (!is_asked_for(d_scanner.control().current()))
        ask_for(d_scanner.control().current());
    if (d_taken < d_piece.samples.size()) {
        take_samples(until_s);
        return d_scanner.elapsed_s() < until_s - 1e-6 ? step::busy : step::ended;
    }
    radio_feed::event next = d_feed.next(patience_s);
    if (const auto* reply = std::get_if<radio_feed::answer>(&next))
        take_answer(*reply);
    if (auto* samples = std::get_if<radio_feed::piece>(&next)) {
        d_piece = std::move(*samples);
        d_taken = 0;
    }
    return std::holds_alternative<radio_feed::end>(next)           ? step::ended
           : std::holds_alternative<radio_feed::nothing_yet>(next) ? step::idle
                                                                   : step::busy;
}

bool live_scan::is_asked_for(const visit& wanted) const
{
    const search_options& search = wanted.search;
    return d_asked && d_asked->sample_rate == search.sample_rate &&
           std::abs(d_asked->center_hz - *search.center_hz) <=
               near_share * search.sample_rate;
}

void live_scan::ask_for(const visit& wanted)
{
    d_asked = { *wanted.search.center_hz, wanted.search.sample_rate };
    d_reached.reset();
    d_is_stranded = false;
    d_taken = d_piece.samples.size();
    d_feed.request(*d_asked, wanted.is_brief ? 1.1 * wanted.dwell_s : HUGE_VAL);
}

void live_scan::take_answer(const radio_feed::answer& reply)
{
    d_reached = reply.reached;
    d_is_new_tuning = true;
    d_has_tuned = d_has_tuned || d_reached;
    d_is_stranded = !d_reached && d_scanner.control().is_over();
    if (!d_reached && !d_is_stranded) {
        d_scanner.give_up();
        d_asked.reset();
    }
}

void live_scan::take_samples(double until_s)
{
    const double rate = d_reached.value().sample_rate;
    if (std::exchange(d_is_new_tuning, false) || d_scanner.needs_tuning())
        d_scanner.tuned(d_reached->center_hz, rate);

    const std::uint64_t first = d_piece.first_sample + d_taken;
    const double start_s =
        std::min(until_s, d_piece.start_s + static_cast<double>(d_taken) / rate);
    const double gap_s = std::max(0.0, start_s - d_scanner.elapsed_s());
    const bool overflowed = std::exchange(d_piece.overflowed, false);
    d_overflows += overflowed ? 1 : 0;
    if (overflowed || first != d_position || gap_s * rate >= 1) {
        d_scanner.skip(first - std::exchange(d_position, first), gap_s);
        return; // a broken dwell may have ended the visit
    }

    const double left =
        std::clamp((until_s - d_scanner.elapsed_s()) * rate + 0.5, 1.0, 1e9);
    const auto rest = span<const sample>(d_piece.samples).from(d_taken);
    const auto taken = rest.first(
        std::min({ rest.size(), d_scanner.room(), static_cast<std::size_t>(left) }));
    d_taken += taken.size();
    d_position += taken.size();
    if (!d_is_patient && taken.size() == d_scanner.room())
        if (const auto next = d_scanner.likely_next(); next && !is_asked_for(*next))
            ask_for(*next);
    d_scanner.push(taken, d_piece.is_scaled);
}

} // namespace gr::cellsync
