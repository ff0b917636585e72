// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/pss/pss_correlator.h"

#include "core/shared_work.h"
#include "dsp/maths.h"
#include "dsp/thresholds.h"
#include "dsp/vectorised.h"
#include "support/limits.h"

#include <mutex>
#include <tuple>

namespace gr::cellsync::ofdm {

namespace {

constexpr int widest_step_bins = 3; // half a subcarrier: 0.3 dB on average

// A brief look is for strong cells, and has many offsets.
constexpr double brief_false_alarm_share = 0.01;

// All cells drift alike, by the receiver's clock, so a strong one shows where to look.
constexpr float clock_showing_score = 3;
constexpr float steady_ratio = 1.5F;
constexpr int dwells_per_clock_search = 8;

// A peak this close to a better one is the same signal, or an echo of it.
constexpr double same_peak_samples = 8;

// One strong cell makes many peaks within a symbol of its own. They must not crowd out
// cells with other timing.
constexpr int most_peaks_per_symbol = 8;

constexpr std::size_t most_peaks_kept = 512; // a signal that repeats peaks everywhere

constexpr int hypotheses_per_piece = 12;
constexpr int lags_per_glance = 64;

/// best[n] becomes at least sums[n] times `scale`. Returns the largest of those.
CELLSYNC_VECTORISED float
raise_scores(span<const std::uint16_t> sums, float scale, float* __restrict best)
{
    std::uint16_t top = 0;
    for (std::size_t n = 0; n < sums.size(); ++n) {
        const float score = static_cast<float>(sums[n]) * scale;
        best[n] = score > best[n] ? score : best[n];
        top = std::max(top, sums[n]);
    }
    return static_cast<float>(top) * scale;
}

std::vector<int> offset_shifts_bins(double reach_bins)
{
    const auto each_side =
        static_cast<int>(std::ceil(reach_bins / widest_step_bins - 0.5));
    const auto step = static_cast<int>(std::ceil(reach_bins / (each_side + 0.5)));
    std::vector<int> shifts;
    for (int index = -each_side; index <= each_side; ++index)
        shifts.push_back(index * step);
    return shifts;
}

} // namespace

pss_correlator::pss_correlator(const sync_format& format, const config& settings)
    : d_config(settings),
      d_half_frame_samples(format.half_frame_samples),
      d_bin_hz(format.rate_hz / pss_folder::forward_size),
      d_shifts_bins(offset_shifts_bins(
          offset_in_reach(settings.max_offset_hz, widest_offset_hz, format.rate_hz) /
          d_bin_hz))
{
    require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm);
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    for (int primary = 0; primary < length(format.primaries); ++primary)
        d_filters.push_back(pss_folder::filter_of(format.primary_waveform(primary)));
}

void pss_correlator::process(const dwell& input, std::vector<symbol_timing>& out)
{
    if (length(input.samples) < 2 * fft_size)
        return;
    d_dwell_begin = input.begin;
    d_metric.clear();
    d_expected_bins.clear();
    for (const double offset_hz : input.expected_offsets_hz)
        d_expected_bins.push_back(dsp::round_to_int(offset_hz / d_bin_hz));

    const bool only_expected = input.only_expected && !d_expected_bins.empty();
    d_hypotheses.clear();
    add_hypotheses(d_expected_bins, false);
    if (!only_expected)
        add_hypotheses(d_shifts_bins, !d_expected_bins.empty());

    input.memory.get<pss_folder>().load(
        input.samples, d_half_frame_samples, input.memory);
    if (only_expected && input.expected_clock_ppm) {
        find_peaks(input, input.expected_clock_ppm);
        keep_distinct(input, out);
        return;
    }

    const auto best_score = [this] {
        return d_found.peaks.empty() ? 0 : d_found.peaks[0].score;
    };
    const float last_score = best_score();
    const bool narrows =
        d_dwells++ % dwells_per_clock_search != 0 && last_score > clock_showing_score;
    if (narrows)
        find_peaks(input, d_found.peaks[0].clock_ppm);
    // What showed the clock may have been a burst: it must be found again, about as
    // strong.
    if (!narrows || std::max(best_score(), last_score) >
                        steady_ratio * std::min(best_score(), last_score))
        find_peaks(input, std::nullopt);
    keep_distinct(input, out);
}

void pss_correlator::add_hypotheses(span<const int> shifts_bins, bool briefly)
{
    for (const int shift_bins : shifts_bins)
        for (int primary = 0; primary < length(d_filters); ++primary)
            d_hypotheses.push_back({ primary, shift_bins, briefly });
}

void pss_correlator::find_peaks(const dwell& input, std::optional<double> known_clock_ppm)
{
    auto& folder = input.memory.get<pss_folder>();
    folder.plan_drifts(d_config.max_clock_ppm, known_clock_ppm);
    const auto reset = [&](outcome& found) {
        found.peaks.clear();
        found.least_score = 1;
        found.best_scores.assign(pss_folder::lags_in(d_half_frame_samples), 0);
    };
    reset(d_found);

    // The best peaks of all are the same in whatever order the pieces end.
    std::mutex merging;
    const auto search = [&](int first, int end, scratch& memory) {
        auto& folded = memory.get<pss_fold>();
        auto& found = memory.get<outcome>();
        reset(found);
        std::unique_lock lock(merging);
        found.least_score = d_found.least_score;
        lock.unlock();
        for (const hypothesis& tried :
             span<hypothesis>(d_hypotheses).part(first, end - first)) {
            folded.fold(folder,
                        d_filters[tried.primary],
                        tried.shift_bins,
                        tried.is_brief,
                        memory);
            collect_peaks(folder, folded, tried, found);
        }
        lock.lock();
        d_found.peaks.insert(d_found.peaks.end(), found.peaks.begin(), found.peaks.end());
        d_found.keep_best();
        for (std::size_t lag = 0; lag < found.best_scores.size(); ++lag)
            d_found.best_scores[lag] =
                std::max(d_found.best_scores[lag], found.best_scores[lag]);
    };
    share_out_runs(length(d_hypotheses), hypotheses_per_piece, input.memory, search);
    std::sort(d_found.peaks.begin(), d_found.peaks.end());
}

void pss_correlator::collect_peaks(const pss_folder& folder,
                                   const pss_fold& folded,
                                   const hypothesis& tried,
                                   outcome& found) const
{
    const auto sums = folded.sums();
    const double false_alarm =
        d_config.false_alarm_probability * (tried.is_brief ? brief_false_alarm_share : 1);
    const auto try_lag = [&](int lag, float to_score) {
        const float sum = sums[lag];
        if (sum * to_score < found.least_score)
            return;
        const float before = sums[dsp::wrap(lag - 1, length(sums))];
        const float after = sums[dsp::wrap(lag + 1, length(sums))];
        if (sum >= before && sum > after)
            found.peaks.push_back(
                { tried,
                  folder.position(lag + dsp::parabola_peak(before, sum, after)),
                  folded.drift_ppm(lag),
                  sum * to_score });
    };
    const auto collect = [&](int first, int end, int half_frames) {
        if (first == end || half_frames == 0)
            return;
        const auto to_score = static_cast<float>(
            folded.scale() / dsp::power_sum_threshold(half_frames, false_alarm));
        for (; first < end; first += lags_per_glance) {
            const auto part = sums.part(first, std::min(lags_per_glance, end - first));
            if (raise_scores(part, to_score, &found.best_scores[first]) >=
                found.least_score)
                for (int lag = first; lag < first + length(part); ++lag)
                    try_lag(lag, to_score);
        }
    };
    collect(0, folded.whole_lags(), folded.half_frames());
    collect(folded.whole_lags(), length(sums), folded.half_frames() - 1);
    if (found.peaks.size() > 2 * most_peaks_kept)
        found.keep_best();
}

bool pss_correlator::peak::operator<(const peak& other) const
{
    return std::tie(other.score, position, tried.shift_bins, tried.primary, clock_ppm) <
           std::tie(score,
                    other.position,
                    other.tried.shift_bins,
                    other.tried.primary,
                    other.clock_ppm);
}

void pss_correlator::outcome::keep_best()
{
    if (peaks.size() <= most_peaks_kept)
        return;
    std::nth_element(peaks.begin(), peaks.begin() + most_peaks_kept - 1, peaks.end());
    peaks.resize(most_peaks_kept);
    least_score = peaks.back().score;
}

void pss_correlator::keep_distinct(const dwell& input, std::vector<symbol_timing>& out)
{
    // A strong cell's pilots make false peaks at every offset. Beyond the best few, only
    // the offsets of the very best count: one of them is the carrier, where more cells
    // will be.
    const std::size_t offsets =
        (d_expected_bins.empty() ? d_shifts_bins : d_expected_bins).size();
    const std::size_t most_anywhere =
        std::size_t{ 2 } * most_peaks_per_symbol + offsets / 4;
    const std::size_t most = most_anywhere + offsets / 3;
    const auto is_on_likely_carrier = [&](const peak& each) {
        return std::any_of(
            d_found.peaks.begin(), d_found.peaks.begin() + 3, [&](const peak& best) {
                return best.tried.shift_bins == each.tried.shift_bins;
            });
    };
    for (const peak& each : d_found.peaks) {
        if (out.size() >= most_anywhere && !is_on_likely_carrier(each))
            continue;
        symbol_timing found;
        found.primary = each.tried.primary;
        found.position = input.global(each.position);
        found.offset_hz = each.tried.shift_bins * d_bin_hz;
        found.clock_ppm = each.clock_ppm;
        found.score = each.score;

        int crowd = 0;
        bool repeated = false;
        for (const symbol_timing& kept : out) {
            const double apart = std::abs(
                dsp::wrap_centred(found.position - kept.position, d_half_frame_samples));
            crowd += apart < fft_size ? 1 : 0;
            repeated =
                repeated || (apart < same_peak_samples && found.primary == kept.primary &&
                             std::abs(found.offset_hz - kept.offset_hz) <=
                                 widest_step_bins * d_bin_hz);
        }
        if (!repeated && crowd < most_peaks_per_symbol)
            out.push_back(found);
        if (out.size() == most)
            return;
    }
}

span<const float> pss_correlator::metric() const
{
    if (d_metric.empty() && !d_found.best_scores.empty()) {
        d_metric.resize(d_half_frame_samples);
        for (int n = 0; n < d_half_frame_samples; ++n)
            d_metric[(d_dwell_begin + n) % d_half_frame_samples] =
                d_found.best_scores[n * 2 / 3];
    }
    return d_metric;
}

} // namespace gr::cellsync::ofdm
