// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/receiver/path_fit.h"

#include "dsp/kernels.h"
#include "phy/utra/pulse.h"

#include <set>

namespace gr::cellsync::tdscdma {

namespace {

constexpr int most_steps = 64;

/// Another cell's pilots repeat, so they do not average out over the subframes. They
/// match a copy this many times better than on average with a probability of 0.25 %.
constexpr double least_match = 6;

/// The cut-off pulse is no more exact than this.
constexpr double deepest_fit = 1e-4;

/// The overlap of two chips that lie `lag` samples apart: the raised cosine.
double pulse_overlap(int lag)
{
    const double chips = static_cast<double>(lag) / samples_per_chip;
    const double edge = 2 * utra::roll_off * chips;
    return lag == 0 ? 1
                    : std::sin(pi * chips) / (pi * chips) * std::cos(pi * edge / 2) /
                          (1 - edge * edge);
}

} // namespace

void path_fit::fit(span<const sample> samples,
                   const cell_track& track,
                   span<const sample* const> codes,
                   span<const int> lags)
{
    d_rest.read(samples, track);
    d_copies.assign(1, { codes[0], 0, {} });
    for (const sample* code : codes)
        for (const int lag : lags)
            if (code != codes[0] || lag != 0)
                d_copies.push_back({ code, lag, {} });
    d_matches.clear();
    for (int subframe = 0; subframe < track.subframes; ++subframe)
        for (const copy& each : d_copies)
            d_matches.push_back(d_rest.gain(subframe, each.lag, each.code));

    const std::size_t chips = d_rest.chips(0).size();
    d_model.assign(chips * track.subframes, 0);
    const double floor = deepest_fit * d_rest.power();
    take(0);
    for (int step = 1; step < most_steps; ++step) {
        d_powers.assign(d_copies.size(), 0);
        for (std::size_t first = 0; first < d_matches.size(); first += d_copies.size())
            dsp::add_power({ &d_matches[first], d_copies.size() }, d_powers.data());
        const int best = dsp::index_of_max(d_powers);
        const double match =
            d_powers[best] * static_cast<double>(chips) / track.subframes;
        if (!(match > least_match * std::max(floor, d_rest.power())))
            break;
        take(best);
    }
}

/// Moves all that matches a copy from the rest into the model.
void path_fit::take(int index)
{
    copy& taken = d_copies[index];
    buffer<sample> impulses = d_rest.silent_impulses();
    d_rest.add_impulses(taken.code, taken.lag, 1, impulses);
    d_shape.resize(d_rest.row(0).size());
    d_rest.shape(impulses, d_shape);

    const auto chips = d_rest.chips_of(d_shape, 0);
    d_overlaps.clear();
    for (const copy& each : d_copies)
        d_overlaps.push_back(
            dsp::correlate(d_rest.chips_of(d_shape, each.lag), each.code) /
            static_cast<float>(chips.size()));

    taken.gains.resize(d_rest.subframes());
    for (int subframe = 0; subframe < d_rest.subframes(); ++subframe) {
        sample* const matches = &d_matches[subframe * d_copies.size()];
        const sample gain = matches[index];
        taken.gains[subframe] += gain;
        dsp::add_scaled(d_overlaps, -gain, matches);
        dsp::add_scaled(d_shape, -gain, d_rest.row(subframe).data());
        dsp::add_scaled(chips, gain, &d_model[subframe * chips.size()]);
    }
}

std::vector<int> path_fit::lags() const
{
    std::set<int> used;
    for (const copy& each : d_copies)
        if (!each.gains.empty())
            used.insert(each.lag);
    return { used.begin(), used.end() };
}

double path_fit::signal_power() const
{
    const auto counts = [&](const copy& each) {
        return each.code == d_copies[0].code && !each.gains.empty();
    };
    const double noise_per_copy = noise_power() / length(d_rest.chips(0));
    double total = 0;
    for (const copy& a : d_copies) {
        if (!counts(a))
            continue;
        total -= noise_per_copy;
        for (const copy& b : d_copies)
            if (counts(b))
                total += pulse_overlap(a.lag - b.lag) *
                         dsp::correlate(a.gains, b.gains.data()).real() / length(a.gains);
    }
    return std::max(total, noise_per_copy / d_rest.subframes());
}

double path_fit::frequency_error_hz() const
{
    double turn = 0;
    double weight = 0;
    const sample* model = d_model.data();
    for (int subframe = 0; subframe < d_rest.subframes(); ++subframe) {
        const auto rest = d_rest.chips(subframe);
        double time = -(length(rest) - 1) / 2.0;
        for (const sample value : rest) {
            turn += time * (value * std::conj(*model)).imag();
            weight += time * time * dsp::power(*model++);
            ++time;
        }
    }
    return weight > 0 ? turn / weight * chip_rate_hz / (2 * pi) : 0;
}

void path_fit::subtract(span<sample> samples)
{
    buffer<sample> impulses = d_rest.silent_impulses();
    for (int subframe = 0; subframe < d_rest.subframes(); ++subframe) {
        std::fill(impulses.begin(), impulses.end(), 0);
        for (const copy& each : d_copies)
            if (!each.gains.empty())
                d_rest.add_impulses(each.code, each.lag, each.gains[subframe], impulses);
        d_rest.subtract(impulses, subframe, samples);
    }
}

void pilot_fit::fit(span<const sample> samples,
                    const cell_track& track,
                    int id,
                    rotation sync_sense)
{
    std::vector<int> lags;
    for (int lag = -echo_reach; lag <= echo_reach; ++lag)
        lags.push_back(lag);
    d_sync_code = sync_dl(id / cells_per_group, sync_sense);
    const std::array<const sample*, 1> sync_codes{ d_sync_code.data() };
    d_sync.fit(samples, track, sync_codes, lags);

    // A late midamble looks like the next shift, so SYNC-DL says where the paths are.
    std::set<int> near_paths;
    for (const int lag : d_sync.lags())
        for (const int near : { lag - 1, lag, lag + 1 })
            near_paths.insert(std::clamp(near, -echo_reach, echo_reach));
    lags.assign(near_paths.begin(), near_paths.end());
    std::array<const sample*, midamble_shifts> codes{};
    for (int shift = 0; shift < midamble_shifts; ++shift) {
        d_midamble_codes[shift] = midamble(id, shift);
        codes[shift] = d_midamble_codes[shift].data();
    }
    d_midambles.fit(samples, track, codes, lags);
}

void pilot_fit::subtract(const dwell& input,
                         const found_cell& known,
                         bool with_sync,
                         residual& rest)
{
    const cell_track track = track_of(known, input);
    if (track.subframes == 0)
        return;
    fit(rest.samples(), track, known.id, known.sync_rotation);
    d_midambles.subtract(rest.writable());
    if (with_sync)
        d_sync.subtract(rest.writable());
}

} // namespace gr::cellsync::tdscdma
