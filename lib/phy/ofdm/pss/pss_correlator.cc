// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/pss/pss_correlator.h"

#include "dsp/maths.h"
#include "dsp/thresholds.h"
#include "support/limits.h"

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
          d_bin_hz)),
      d_scores(pss_folder::lags_in(d_half_frame_samples))
{
    require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm);
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    for (int primary = 0; primary < length(format.primaries); ++primary)
        d_responses.push_back(pss_folder::response_of(format.primary_waveform(primary)));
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

    d_only_expected = input.only_expected && !d_expected_bins.empty();
    if (d_only_expected && input.expected_clock_ppm) {
        find_peaks(input, input.expected_clock_ppm);
        keep_distinct(input, out);
        return;
    }

    const auto best_score = [this] { return d_peaks.empty() ? 0 : d_peaks[0].score; };
    const float last_score = best_score();
    const bool narrows =
        d_dwells++ % dwells_per_clock_search != 0 && last_score > clock_showing_score;
    if (narrows)
        find_peaks(input, d_peaks[0].clock_ppm);
    // What showed the clock may have been a burst: it must be found again, about as
    // strong.
    if (!narrows || std::max(best_score(), last_score) >
                        steady_ratio * std::min(best_score(), last_score))
        find_peaks(input, std::nullopt);
    keep_distinct(input, out);
}

void pss_correlator::find_peaks(const dwell& input, std::optional<double> known_clock_ppm)
{
    auto& folder = input.memory.get<pss_folder>();
    folder.load(
        input.samples, d_half_frame_samples, d_config.max_clock_ppm, known_clock_ppm);
    d_peaks.clear();
    d_best_scores.assign(d_scores.size(), 0);
    search(folder, d_expected_bins, false);
    if (!d_only_expected)
        search(folder, d_shifts_bins, !d_expected_bins.empty());
    sort_peaks();
}

void pss_correlator::search(pss_folder& folder, span<const int> shifts_bins, bool briefly)
{
    const auto run_batch = [&] {
        const std::size_t together =
            length(d_batch) <= folder.widest_split_batch() ? 1 : d_batch.size();
        for (std::size_t first = 0; first < d_batch.size(); first += together) {
            d_folded = span<const pss_folder::hypothesis>(d_batch).part(first, together);
            folder.fold(d_responses, d_folded, briefly);
            collect_peaks(folder, briefly);
        }
        d_batch.clear();
    };
    for (const int shift_bins : shifts_bins)
        for (int primary = 0; primary < length(d_responses); ++primary) {
            if (length(d_batch) == folder.widest_batch() ||
                (!d_batch.empty() &&
                 shift_bins - d_batch[0].shift_bins > pss_folder::widest_batch_bins))
                run_batch();
            d_batch.push_back({ primary, shift_bins });
        }
    if (!d_batch.empty())
        run_batch();
}

void pss_correlator::collect_peaks(const pss_folder& folder, bool briefly)
{
    const span<float> scores = d_scores;
    folder.best_sums(scores);
    const double false_alarm =
        d_config.false_alarm_probability * (briefly ? brief_false_alarm_share : 1);
    const auto collect = [&](int first, int end, int half_frames) {
        if (first == end || half_frames == 0)
            return;
        const auto to_score =
            static_cast<float>(1 / dsp::power_sum_threshold(half_frames, false_alarm));
        for (int lag = first; lag < end; ++lag) {
            scores[lag] *= to_score;
            d_best_scores[lag] = std::max(d_best_scores[lag], scores[lag]);
        }
        for (int lag = first; lag < end; ++lag)
            if (scores[lag] >= 1)
                add_peaks(folder, lag, to_score);
    };
    collect(0, folder.whole_lags(), folder.half_frames());
    collect(folder.whole_lags(), length(scores), folder.half_frames() - 1);
    if (d_peaks.size() > 4 * most_peaks_kept)
        sort_peaks();
}

void pss_correlator::add_peaks(const pss_folder& folder, int lag, float to_score)
{
    for (int lane = 0; lane < length(d_folded); ++lane) {
        const float sum = folder.sum(lane, lag);
        if (sum * to_score < 1)
            continue;
        const float before = folder.sum(lane, lag - 1);
        const float after = folder.sum(lane, lag + 1);
        if (sum >= before && sum > after)
            d_peaks.push_back(
                { d_folded[lane],
                  folder.position(lag + dsp::parabola_peak(before, sum, after)),
                  folder.drift_ppm(lane, lag),
                  sum * to_score });
    }
}

void pss_correlator::sort_peaks()
{
    const auto better = [](const peak& a, const peak& b) { return a.score > b.score; };
    if (d_peaks.size() > most_peaks_kept) {
        std::nth_element(
            d_peaks.begin(), d_peaks.begin() + most_peaks_kept, d_peaks.end(), better);
        d_peaks.resize(most_peaks_kept);
    }
    std::sort(d_peaks.begin(), d_peaks.end(), better);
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
        return std::any_of(d_peaks.begin(), d_peaks.begin() + 3, [&](const peak& best) {
            return best.tried.shift_bins == each.tried.shift_bins;
        });
    };
    for (const peak& each : d_peaks) {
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
    if (d_metric.empty() && !d_best_scores.empty()) {
        d_metric.resize(d_half_frame_samples);
        for (int n = 0; n < d_half_frame_samples; ++n)
            d_metric[(d_dwell_begin + n) % d_half_frame_samples] =
                d_best_scores[n * 2 / 3];
    }
    return d_metric;
}

} // namespace gr::cellsync::ofdm
