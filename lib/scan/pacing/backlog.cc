// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/pacing/backlog.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr double longest_s = 3;
constexpr double most_bytes = 256 << 20;
constexpr std::size_t samples_per_entry = 1 << 14;

// A search that keeps up is still behind by a driver's buffer and a dwell's work.
constexpr double unhurried_s = 0.25;
constexpr double first_wait_s = 0.1;
constexpr double doubling_s = 0.08;
constexpr double needed_capacity_s = 2;

} // namespace

double backlog::capacity_s(double sample_rate)
{
    return std::min(longest_s, most_bytes / sizeof(sample) / sample_rate);
}

void backlog::push(span<const sample> in, double sample_rate)
{
    while (!in.empty()) {
        if (d_entries.empty() || d_entries.back().samples.empty() ||
            d_entries.back().samples.size() == samples_per_entry)
            d_entries.emplace_back().samples.reserve(samples_per_entry);
        entry& last = d_entries.back();
        const auto piece =
            in.first(std::min(in.size(), samples_per_entry - last.samples.size()));
        in = in.from(piece.size());
        append(last.samples, piece);
        last.duration_s += length(piece) / sample_rate;
        d_held_s += length(piece) / sample_rate;
    }
}

void backlog::skip(std::uint64_t count)
{
    if (count == 0)
        return;
    if (d_entries.empty() || d_entries.back().skipped == 0)
        d_entries.emplace_back();
    d_entries.back().skipped += count;
}

void backlog::restart(const search_options& options, double lost_s)
{
    // A stretch without samples needs no search of its own.
    if (d_entries.empty() || !d_entries.back().restart)
        d_entries.emplace_back();
    d_entries.back().restart = options;
    d_entries.back().lost_s += lost_s;
}

backlog::entry backlog::take()
{
    entry first = std::move(d_entries.front());
    d_entries.pop_front();
    d_held_s = d_entries.empty() ? 0 : d_held_s - first.duration_s;
    return first;
}

double backlog::discard()
{
    for (const entry& each : std::exchange(d_entries, {}))
        if (each.restart)
            restart(*each.restart, each.lost_s);
        else
            skip(each.skipped + each.samples.size());
    return std::exchange(d_held_s, 0);
}

double paced_wait_s(double behind_s, double capacity_s)
{
    const double late_s =
        behind_s * std::max(1.0, needed_capacity_s / capacity_s) - unhurried_s;
    return late_s > 0 ? first_wait_s * std::exp2(late_s / doubling_s) : 0;
}

} // namespace gr::cellsync
