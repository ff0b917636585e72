// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/channel_plan.h"

#include "core/band_use.h"
#include "dsp/maths.h"

namespace gr::cellsync {

namespace {

// Paths that move and fade bend the timing by more than its scatter shows.
constexpr double clock_margin_ppm = 3;
constexpr double clock_sigmas = 4;

// Of the raster's step. Beyond it, the next channel is nearly as likely.
constexpr double largest_untied_error = 0.38;

// A tuner misses by up to half its step, so a long drift can be the finer measure.
constexpr double tuner_step_hz = 400;
constexpr double fine_drift_hz = 60;

struct channel {
    const channel_run* run;
    int index;

    double hz() const { return run->first_hz + index * run->spacing_hz; }
    bool coincides_with(const channel& other) const
    {
        return std::abs(hz() - other.hz()) < 1;
    }
};

/// The channels that one cell may have.
class channel_choice
{
public:
    channel_choice(const standard& kind, const cell& record, const std::string& country)
        : d_kind(kind), d_record(record), d_country(record.mcc.value_or(country))
    {
    }

    /// Within a step of the raster, and in the likeliest band that has it.
    std::optional<channel> nearest(double hz) const
    {
        std::optional<channel> best;
        for_each_near(hz, d_kind.raster.step_hz, [&](const channel& each) {
            if (!best || (each.coincides_with(*best)
                              ? rank(each) < rank(*best)
                              : std::abs(each.hz() - hz) < std::abs(best->hz() - hz)))
                best = each;
        });
        return best;
    }

    /// How many frequencies lie within `reach_hz`, counting no further than two.
    int count_near(double hz, double reach_hz) const
    {
        std::optional<channel> first;
        bool several = false;
        for_each_near(hz, reach_hz, [&](const channel& each) {
            first = first.value_or(each);
            several = several || !each.coincides_with(*first);
        });
        return several ? 2 : first ? 1 : 0;
    }

    /// Whether its run is a grid that is much finer than the raster.
    bool is_fine(const channel& found) const
    {
        return found.run->spacing_hz < d_kind.raster.step_hz / 4;
    }

private:
    int rank(const channel& found) const { return band_rank(found.run->band, d_country); }

    /// Visits each run's nearest channel and its two neighbours, if they are in reach.
    template <class Visitor>
    void for_each_near(double hz, double reach_hz, const Visitor& visit) const
    {
        for (const channel_run& run : d_kind.channels) {
            const auto middle = static_cast<int>(std::clamp(
                std::round((hz - run.first_hz) / run.spacing_hz), 0.0, run.count - 1.0));
            for (int index = std::max(0, middle - 1); index <= middle + 1; ++index)
                if (const channel each{ &run, index };
                    index < run.count && std::abs(each.hz() - hz) <= reach_hz &&
                    d_record.band.value_or(run.band) == run.band &&
                    (d_kind.may_lie_in == nullptr || d_kind.may_lie_in(d_record, run)))
                    visit(each);
        }
    }

    const standard& d_kind;
    const cell& d_record;
    std::string d_country;
};

void name_channel(const channel& found, cell& record)
{
    record.frequency_hz = std::round(found.hz()) + record.raster_offset_hz.value_or(0);
    record.band = found.run->band;
    record.channel = found.run->first_channel + found.index;
}

} // namespace

clock_estimate clock_estimate::within(double margin_ppm, double ppm)
{
    return { ppm, (margin_ppm - clock_margin_ppm) / clock_sigmas, true };
}

double clock_estimate::margin_ppm() const
{
    return clock_margin_ppm + clock_sigmas * error_ppm;
}

bool clock_estimate::contradicts(const clock_estimate& other) const
{
    return std::abs(ppm - other.ppm) > margin_ppm() + other.margin_ppm();
}

bool clock_estimate::yields_to(const clock_estimate& other) const
{
    return !is_clean() && error_ppm > other.error_ppm;
}

channel_doubt settle_channel(const standard& kind,
                             double seen_hz,
                             const std::optional<clock_estimate>& clock,
                             cell& record,
                             const std::string& country)
{
    const channel_choice choice(kind, record, country);
    const double aside_hz = record.raster_offset_hz.value_or(0);
    const double tied_hz = seen_hz * (1 + (clock ? clock->ppm * 1e-6 : 0)) - aside_hz;
    const double margin_hz =
        seen_hz * 1e-6 * (clock ? clock->margin_ppm() : default_max_clock_ppm);
    const auto name_with_clock = [&](const channel& found) {
        name_channel(found, record);
        const double miss_hz = std::abs(found.hz() - tied_hz);
        const bool keeps_drift = kind.calibration_s > 0 && clock &&
                                 1e-6 * clock->error_ppm * seen_hz < fine_drift_hz &&
                                 miss_hz < tuner_step_hz;
        if (miss_hz <= margin_hz && !keeps_drift)
            record.clock_ppm = ((found.hz() + aside_hz) / seen_hz - 1) * 1e6;
        return channel_doubt::none;
    };

    if (record.frequency_hz) {
        const double stated_hz = *record.frequency_hz - aside_hz;
        const auto stated = choice.nearest(stated_hz);
        return stated && std::abs(stated->hz() - stated_hz) < 1 ? name_with_clock(*stated)
                                                                : channel_doubt::no_band;
    }
    const auto if_tied = choice.nearest(tied_hz);
    const auto if_exact = choice.nearest(seen_hz - aside_hz);
    if (!if_tied)
        return channel_doubt::no_band;
    const int agreeing = choice.count_near(tied_hz, margin_hz);
    if (agreeing == 1 && !choice.is_fine(*if_tied))
        return name_with_clock(*if_tied);

    if (if_exact && if_tied->run->band == if_exact->run->band)
        record.band = if_exact->run->band;
    if (choice.is_fine(*if_tied))
        return channel_doubt::not_stated;
    if (agreeing > 1 || !clock)
        return channel_doubt::several;

    // With none, the oscillator is not tied to the sample clock, as behind a
    // downconverter. The channel is certain only if it does not matter how much of the
    // error they share.
    if (clock->is_suspect || !if_exact || !if_exact->coincides_with(*if_tied) ||
        std::min(std::abs(if_tied->hz() - tied_hz),
                 std::abs(if_exact->hz() + aside_hz - seen_hz)) >=
            largest_untied_error * kind.raster.step_hz)
        return channel_doubt::off_raster;
    return name_with_clock(*if_exact);
}

std::optional<double>
nearest_carrier_hz(const standard& kind, const cell& record, double hz)
{
    const channel_choice choice(kind, record, "");
    const double aside_hz = record.raster_offset_hz.value_or(0);
    const auto found = choice.nearest(hz - aside_hz);
    if (!found)
        return std::nullopt;
    return choice.is_fine(*found) ? kind.raster.nearest(hz).value_or(found->hz())
                                  : found->hz() + aside_hz;
}

} // namespace gr::cellsync
