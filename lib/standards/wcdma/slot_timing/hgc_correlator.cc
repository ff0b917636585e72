// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/hgc_correlator.h"

#include "support/limits.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr int most_carriers = 3;
constexpr int tentative_peaks = 2;
constexpr int votes = 3;

constexpr int glance_frames = 2;
constexpr double glancing_samples = 4.5 * dwell_frames * frame_samples;

// A glance shows the drift only to this, so it keeps that of the last whole dwell.
constexpr double glance_doubt_ppm = 15;

// An excluded cell's clock is known this well, so its window widens with time.
constexpr double mask_clock_error_ppm = 1;

const hgc_correlator::config& checked(const hgc_correlator::config& settings)
{
    require_range("max_offset_hz", settings.max_offset_hz, 0.0, reach_hz);
    require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm);
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    require_range("frames", settings.frames, 1, dwell_frames);
    require_range("max_peaks", settings.max_peaks, 1, 64);
    require_range("mask_chips", settings.mask_chips, 0, slot_chips / 2);
    for (const excluded_cell& each : settings.excluded) {
        require_range("a masked position", each.frame_start, -1e15, 1e15);
        require_range(
            "mask_clock_ppm", each.clock_ppm, -widest_clock_ppm, widest_clock_ppm);
    }
    return settings;
}

/// A cell has sidelobes at every frequency, up to a symbol either side of its peak.
void take_zones_around(double position, zone_set& taken)
{
    constexpr int reach = symbol_samples / zone_samples + 1;
    const int middle = static_cast<int>(position) / zone_samples;
    for (int zone = middle - reach; zone <= middle + reach; ++zone)
        taken.set(dsp::wrap(zone, zones));
}

} // namespace

hgc_correlator::hgc_correlator(const config& settings)
    : d_config(checked(settings)),
      d_offsets({ settings.max_offset_hz,
                  settings.max_clock_ppm,
                  settings.false_alarm_probability }),
      d_detector({ settings.max_peaks, tentative_peaks, votes })
{
}

std::vector<peak_picker::window> hgc_correlator::mask_at(double slot_start) const
{
    std::vector<peak_picker::window> mask;
    for (const excluded_cell& each : d_config.excluded) {
        const double elapsed = slot_start - each.frame_start;
        const double widening = std::abs(elapsed) * mask_clock_error_ppm * 1e-6;
        mask.push_back(
            { dsp::wrap(-elapsed, slot_samples + drift_per_slot(each.clock_ppm)),
              2 * d_config.mask_chips + std::min<double>(widening, symbol_samples) });
    }
    return mask;
}

void hgc_correlator::process(const dwell& input, std::vector<slot_timing>& out)
{
    const auto first_new = static_cast<std::ptrdiff_t>(out.size());
    const std::int64_t size = length(input.samples);
    const std::int64_t step = std::int64_t{ frame_samples } * d_config.frames;
    constexpr int shortest = drift_search::row_slots * slot_samples;
    d_metric.clear();
    if (glance(input, out))
        return;
    d_strong.reset();
    for (std::int64_t begin = 0; begin + shortest <= size; begin += step)
        search(input, { begin, std::min(size, begin + step) }, out);
    std::stable_sort(
        out.begin() + first_new,
        out.end(),
        [](const slot_timing& a, const slot_timing& b) { return a.firm && !b.firm; });
    if (length(out) > first_new && out[first_new].firm_after_frames == 1 &&
        d_config.frames == dwell_frames)
        d_strong = out[first_new];
}

/// False if the dwell needs more.
bool hgc_correlator::glance(const dwell& input, std::vector<slot_timing>& out)
{
    constexpr int size = glance_frames * frame_samples;
    const int first = (length(input.samples) - size) / 2;
    if (!d_strong || first < 0 ||
        std::abs(input.local(d_strong->position)) > glancing_samples)
        return false;
    std::vector<slot_timing> found;
    search(input, { first, first + size }, found);
    if (found.empty() || !found.front().firm ||
        std::abs(found.front().offset_hz - d_strong->offset_hz) > symbol_rate_hz / 2) {
        d_metric.clear();
        return false;
    }
    out.insert(out.end(), found.begin(), found.end());
    return true;
}

void hgc_correlator::search(const dwell& input,
                            interval part,
                            std::vector<slot_timing>& out)
{
    const auto samples = input.samples.part(part.begin, part.size());
    d_offsets.search(samples, input);
    const double share_of_dwell =
        static_cast<double>(part.size()) / length(input.samples);

    zone_set taken;
    int attempts = most_carriers;
    for (int attempt = 0; attempt < attempts; ++attempt) {
        const auto carrier = d_offsets.best(taken);
        if (!carrier || (attempt > 0 && !carrier->firm))
            break;
        const slot_powers& powers =
            d_offsets.powers_at(samples, carrier->offset_hz, input.memory);

        slot_timing found;
        found.offset_hz = carrier->offset_hz;
        found.clock_ppm = best_clock_ppm(powers, carrier->zone, d_config.max_clock_ppm);
        if (d_strong &&
            std::abs(found.clock_ppm - d_strong->clock_ppm) < glance_doubt_ppm)
            found.clock_ppm = d_strong->clock_ppm;
        // Where position 0 lies, in the slot that the positions are given for.
        const double middle = powers.middle_slot();
        const double origin =
            static_cast<double>(part.begin) + std::floor(middle) * slot_samples -
            (middle - std::floor(middle)) * drift_per_slot(found.clock_ppm);
        const auto mask = mask_at(input.global(origin));
        const auto& peaks = d_detector.detect(powers,
                                              found.clock_ppm,
                                              d_config.false_alarm_probability *
                                                  share_of_dwell / d_offsets.hypotheses(),
                                              mask);
        if (d_metric.empty())
            d_metric.assign(d_detector.metric().begin(), d_detector.metric().end());

        const zone_set taken_before = taken;
        taken.set(carrier->zone);
        // Beside a firm peak, step 3 finds the weak cells better.
        const bool any_firm =
            std::any_of(peaks.begin(), peaks.end(), [](const auto& peak) {
                return peak.firm_frames > 0 && !peak.masked;
            });
        // A carrier of masked cells alone uses up no attempt.
        if (!any_firm && !peaks.empty() && peaks.front().masked)
            attempts = std::min(attempts + 1, most_carriers + length(mask));
        for (const peak_picker::peak& peak : peaks) {
            if (any_firm && peak.firm_frames == 0)
                continue;
            if (taken_before[dsp::wrap(static_cast<int>(peak.position) / zone_samples,
                                       zones)])
                continue;
            if (peak.firm_frames > 0)
                take_zones_around(peak.position, taken);
            if (peak.masked)
                continue;
            found.position = input.global(first_frame_start(
                origin + peak.position, slot_samples * found.stretch()));
            found.score = peak.score;
            found.firm_after_frames = peak.firm_frames;
            found.firm = peak.firm_frames > 0;
            out.push_back(found);
        }
    }
}

} // namespace gr::cellsync::wcdma
