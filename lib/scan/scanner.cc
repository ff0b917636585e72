// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/scanner.h"

#include "dsp/kernels.h"
#include "search/cells/channel_plan.h"
#include "standards/list.h"
#include "support/text.h"

namespace gr::cellsync {

namespace {

// A dwell that an overflow cuts short is taken again, but not for ever.
constexpr int most_retaken_dwells = 2;

/// Names the channel again with what only a scan knows: which of the bands that overlap
/// was asked for, and the crystal's error from other cells.
void resettle(heard_cell& heard, const controller& control)
{
    cell& record = heard.record;
    const auto& lock = control.lock();
    if (!record.channel && !lock)
        return;
    const clock_estimate clock = record.channel
                                     ? clock_estimate{ record.clock_ppm.value_or(0), 0 }
                                     : clock_estimate{ lock->ppm, lock->spread };
    const standard& kind = find_standard(record.standard);
    if (!record.channel)
        settle_channel(kind, heard.seen_hz, clock, record);

    const bool states_its_band = kind.states_band != nullptr && kind.states_band(record);
    const auto [first, end] = control.plan().bands.equal_range(record.standard);
    for (auto asked = first; asked != end && record.channel && !states_its_band;
         ++asked) {
        cell trial = record;
        trial.band = asked->second;
        trial.channel.reset();
        settle_channel(kind, heard.seen_hz, clock, trial);
        if (trial.channel && trial.frequency_hz == record.frequency_hz) {
            record = trial;
            break;
        }
    }
}

} // namespace

scanner::scanner(const scan_options& options, listeners told)
    : d_wanted(options.wanted),
      d_told(std::move(told)),
      d_controller(options),
      d_searcher(d_controller.current().search,
                 [this](const cell& update) { publish(update); }),
      d_search(d_controller.current().search)
{
    d_reported = { d_search.center_hz, d_search.sample_rate };
}

bool scanner::needs_tuning() const
{
    const search_options& asked = d_controller.current().search;
    return d_asked != place{ asked.center_hz, asked.sample_rate };
}

void scanner::tuned(double center_hz, double sample_rate)
{
    search_gathered();
    end_stretch();
    d_follows_last = false;
    const search_options& asked = d_controller.current().search;
    d_asked = { asked.center_hz, asked.sample_rate };
    d_reported = { center_hz, sample_rate };
    if (sample_rate != d_search.sample_rate) { // so that stale samples are timed right
        d_search.sample_rate = sample_rate;
        d_search.standard = asked.standard;
        d_searcher.restart(d_search);
    }
}

std::size_t scanner::room() const
{
    return std::lround(d_controller.current().dwell_s * d_reported.second) -
           d_gathered.size();
}

void scanner::push(span<const sample> in)
{
    while (!in.empty() && !needs_tuning()) {
        const auto piece = in.first(std::min(in.size(), room()));
        in = in.from(piece.size());
        d_gathered.insert(d_gathered.end(), piece.begin(), piece.end());
        d_elapsed_s += length(piece) / d_reported.second;
        if (room() == 0) {
            search_gathered();
            consult_controller();
        }
    }
    if (!in.empty())
        skip(in.size(), 0);
}

void scanner::consult_controller()
{
    if (!d_controller.has_heard_enough(heard(), d_listened_s))
        return;
    end_stretch();
    d_controller.advance(heard());
    d_listened_s = 0;
    d_broken_dwells = 0;
    if (d_controller.is_over())
        publish_withheld();
}

void scanner::skip(std::uint64_t count, double lost_s)
{
    const bool is_cut_short = !d_gathered.empty();
    const double listened_s = d_listened_s;
    search_gathered();
    end_stretch();
    if (is_cut_short && ++d_broken_dwells <= most_retaken_dwells)
        d_listened_s = listened_s;
    else if (is_cut_short && d_listened_s >= d_controller.current().dwell_s)
        consult_controller();

    if (lost_s > 0)
        d_searcher.restart(d_search, lost_s);
    d_searcher.skip(count);
    d_position += count;
    d_elapsed_s += static_cast<double>(count) / d_reported.second + lost_s;
    d_follows_last = false;
}

void scanner::finish()
{
    search_gathered();
    end_stretch();
    publish_withheld();
}

void scanner::publish(const cell& update)
{
    if (!d_told.on_update || !is_reported(update))
        return;
    const heard_cell latest = located(update);
    if (d_controller.doubts(latest))
        d_has_withheld = true;
    else if (!is_echo(latest, heard()))
        d_told.on_update(latest.record);
}

void scanner::publish_withheld()
{
    if (std::exchange(d_has_withheld, false))
        for (const heard_cell& each : heard())
            if (is_off_raster(each) && is_reported(each.record))
                d_told.on_update(each.record);
}

void scanner::search_gathered()
{
    if (d_gathered.empty())
        return;
    if (!d_in_stretch)
        begin_stretch();
    // The buffer is empty again even if a listener throws.
    buffer<sample> samples = std::exchange(d_gathered, {});
    const double length_s = length(samples) / d_search.sample_rate;
    d_searcher.push(samples.data(), samples.size());
    d_position += samples.size();
    d_listened_s += length_s;
    d_power = dsp::energy(samples) / static_cast<float>(samples.size());
    if (d_told.on_capture)
        d_told.on_capture({ samples,
                            d_search,
                            d_elapsed_s - length_s,
                            std::exchange(d_follows_last, true) });
    samples.clear();
    d_gathered = std::move(samples);
}

void scanner::begin_stretch()
{
    const visit& asked = d_controller.current();
    d_search = asked.search;
    std::tie(d_search.center_hz, d_search.sample_rate) = d_reported;
    if (d_search.max_offset_hz)
        *d_search.max_offset_hz +=
            std::abs(*d_search.center_hz - *asked.search.center_hz);

    d_search.hints.excluded = timings_of(asked.rejected);
    d_searcher.restart(d_search);
    d_in_stretch = true;
    if (d_centers_hz.empty() || d_centers_hz.rbegin()->second != d_search.center_hz)
        d_centers_hz[d_elapsed_s - length(d_gathered) / d_search.sample_rate] =
            *d_search.center_hz;
}

void scanner::end_stretch()
{
    if (!std::exchange(d_in_stretch, false))
        return;
    d_searcher.flush();
    if (d_power > d_loudest_power) {
        d_loudest_power = d_power;
        d_diagnosis = d_searcher.diagnosis();
        d_diagnosis.insert(d_diagnosis.begin(),
                           "the loudest tuning was " +
                               quantity_text(std::round(*d_search.center_hz), "Hz"));
    }
}

/// Timing does not outlive an overflow, so it is measured again in the dwell at hand.
std::vector<excluded_cell> scanner::timings_of(const heard_cells& rejected) const
{
    std::vector<excluded_cell> timings;
    if (rejected.empty())
        return timings;
    for (const cell& seen : search(d_gathered.data(), d_gathered.size(), d_search))
        for (const heard_cell& each : rejected)
            if (each.record.id == seen.id &&
                same_carrier(seen_hz_of(seen, *d_search.center_hz), each.seen_hz))
                timings.push_back({ seen.id,
                                    static_cast<double>(d_position) + seen.frame_start,
                                    each.record.clock_ppm.value_or(0) });
    return timings;
}

heard_cell scanner::located(const cell& record) const
{
    // The offset is from the centre of the first sighting.
    constexpr double rounding_s = 1e-4;
    const auto after = d_centers_hz.upper_bound(record.first_seen_s + rounding_s);
    heard_cell heard{ record, seen_hz_of(record, std::prev(after)->second) };
    resettle(heard, d_controller);
    if (!heard.record.frequency_hz) // nothing else would say where the cell is
        heard.record.frequency_hz = std::round(heard.true_hz() / 1e3) * 1e3;
    return heard;
}

heard_cells scanner::heard() const
{
    heard_cells all;
    for (const cell& record : d_searcher.cells())
        all.push_back(located(record));
    heard_cells real;
    std::copy_if(all.begin(), all.end(), std::back_inserter(real), [&](const auto& each) {
        return !is_echo(each, all);
    });
    return real;
}

std::vector<cell> scanner::cells() const
{
    std::vector<cell> reported;
    for (const heard_cell& each : heard())
        if (is_reported(each.record))
            reported.push_back(each.record);
    return reported;
}

bool scanner::is_reported(const cell& record) const
{
    return !d_wanted || belongs_to(record, *d_wanted);
}

} // namespace gr::cellsync
