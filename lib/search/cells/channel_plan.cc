// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/channel_plan.h"

#include "dsp/maths.h"

namespace gr::cellsync {

namespace {

// Paths that move and fade bend the timing by more than its scatter shows.
constexpr double clock_margin_ppm = 3;
constexpr double clock_sigmas = 4;

// Of the raster's step. Beyond it, the next channel is nearly as likely.
constexpr double largest_untied_error = 0.38;

struct channel {
    const channel_run* run;
    int index;

    double hz() const { return run->first_hz + index * run->spacing_hz; }
};

/// The channels from `low_hz` to `high_hz`, each frequency once, in its first band.
std::vector<channel>
channels_between(const standard& kind, const cell& record, double low_hz, double high_hz)
{
    std::vector<channel> found;
    for (const channel_run& run : kind.channels) {
        if ((kind.may_lie_in != nullptr && !kind.may_lie_in(record, run)) ||
            record.band.value_or(run.band) != run.band)
            continue;
        const double first =
            std::max(0.0, std::ceil((low_hz - run.first_hz) / run.spacing_hz));
        for (channel next{ &run, static_cast<int>(std::min<double>(first, run.count)) };
             next.index < run.count && next.hz() <= high_hz;
             ++next.index)
            if (std::none_of(found.begin(), found.end(), [&](const channel& earlier) {
                    return std::abs(earlier.hz() - next.hz()) < 1;
                }))
                found.push_back(next);
    }
    return found;
}

std::optional<channel>
nearest_channel(const standard& kind, const cell& record, double hz)
{
    const double reach_hz = kind.raster.step_hz;
    std::optional<channel> best;
    for (const channel& each :
         channels_between(kind, record, hz - reach_hz, hz + reach_hz))
        if (!best || std::abs(each.hz() - hz) < std::abs(best->hz() - hz))
            best = each;
    return best;
}

void name_channel(const channel& found, cell& record)
{
    record.frequency_hz = std::round(found.hz());
    record.band = found.run->band;
    record.channel = found.run->first_channel + found.index;
}

} // namespace

void settle_channel(const standard& kind,
                    double seen_hz,
                    const std::optional<clock_estimate>& clock,
                    cell& record)
{
    const double true_hz = seen_hz * (1 + (clock ? clock->ppm * 1e-6 : 0));
    const double margin_hz = seen_hz * 1e-6 *
                             (clock ? clock_margin_ppm + clock_sigmas * clock->error_ppm
                                    : default_max_clock_ppm);
    const auto agreeing =
        channels_between(kind, record, true_hz - margin_hz, true_hz + margin_hz);
    if (agreeing.size() == 1) {
        name_channel(agreeing.front(), record);
        record.clock_ppm = (agreeing.front().hz() / seen_hz - 1) * 1e6;
        return;
    }

    // With none, the oscillator is not tied to the sample clock, as behind a
    // downconverter. The channel is certain only if it does not matter how much of the
    // error they share.
    const auto if_tied = nearest_channel(kind, record, true_hz);
    const auto if_exact = nearest_channel(kind, record, seen_hz);
    if (!if_tied || !if_exact)
        return;
    const double off_raster_hz =
        std::min(std::abs(if_tied->hz() - true_hz), std::abs(if_exact->hz() - seen_hz));
    if (agreeing.empty() && if_tied->hz() == if_exact->hz() &&
        off_raster_hz < largest_untied_error * kind.raster.step_hz)
        name_channel(*if_exact, record);
    else if (if_tied->run->band == if_exact->run->band)
        record.band = if_exact->run->band;
}

} // namespace gr::cellsync
