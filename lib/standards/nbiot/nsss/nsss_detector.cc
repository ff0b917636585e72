// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/nsss/nsss_detector.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "support/errors.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr int most_cells_per_npss = 4;
constexpr double recent_samples = 0.5 * rate_hz;

// The strongest cell sets the timing of the NPSS. The others may lie a little off it.
constexpr std::array<double, 3> delays{ 0, -9, 9 };

/// The scores of wrong hypotheses as a sum of noise powers. What repeats from look to
/// look counts for fewer terms, and the scores' own spread shows how many.
struct background {
    background(span<const float> scores, float top, int looks)
    {
        double total = -top;
        double squares = -top * top;
        for (const float score : scores) {
            total += score;
            squares += score * score;
        }
        const double mean = total / (length(scores) - 1);
        const double variance = squares / (length(scores) - 1) - mean * mean;
        if (mean > 0 && variance > 0) {
            terms = std::clamp<double>(mean * mean / variance, 1, looks);
            level = std::max<double>(mean, looks) / terms;
        }
    }

    double threshold(double false_alarm_probability) const
    {
        return level * dsp::power_sum_threshold(terms, false_alarm_probability);
    }

    double terms = 1;
    double level = 1;
};

} // namespace

nsss_detector::nsss_detector(const config& settings)
    : d_false_alarm_probability(require_probability("false_alarm_probability",
                                                    settings.false_alarm_probability)),
      d_metric(cell_ids)
{
}

void nsss_detector::process(const dwell& input,
                            span<const frame_timing> in,
                            std::vector<found_cell>& out)
{
    const auto is_stale = [&](const found_cell& each) {
        return has_cell(out, each.key()) ||
               std::abs(input.local(each.position)) > recent_samples;
    };
    for (const frame_timing& timing : in)
        detect(input, timing, out);
    d_recent.erase(std::remove_if(d_recent.begin(), d_recent.end(), is_stale),
                   d_recent.end());
    d_recent.insert(d_recent.end(), out.begin(), out.end());
}

void nsss_detector::detect(const dwell& input,
                           const frame_timing& timing,
                           std::vector<found_cell>& out)
{
    d_matcher.read(input.samples, timeline_of(timing, input));
    for (int round = 0; round < most_cells_per_npss; ++round) {
        pick best;
        for (const double delay :
             span<const double>(delays).first(round == 0 ? 1 : delays.size())) {
            d_matcher.match(delay);
            for (int parity = 0; parity < 2; ++parity)
                consider(timing, parity, best);
        }
        if (out.empty() && round == 0)
            draw_metric(best.cell.frame);
        if (best.score < 1)
            return;

        found_cell found{ timing, best.cell.id, best.cell.frame };
        found.position += d_matcher.subtract(best.cell);
        found.score = best.score;
        found.firm = true;
        if (std::none_of(out.begin(), out.end(), [&](const found_cell& each) {
                return each.key().matches(found.key()) && frames_between(each, found);
            }))
            out.push_back(found);
    }
}

/// Keeps in `best` the strongest hypothesis that passes.
void nsss_detector::consider(const frame_timing& timing, int parity, pick& best) const
{
    const int looks = d_matcher.looks(parity);
    if (looks == 0)
        return;
    const auto scores = d_matcher.scores(parity);
    const int top = dsp::index_of_max(scores);
    const background wrong(scores, scores[top], looks);
    const auto offer = [&](nsss_matcher::hypothesis cell, double rivals) {
        const double score = d_matcher.score(cell);
        const double threshold = wrong.threshold(d_false_alarm_probability / rivals);
        if (score >= threshold && score / looks > best.per_look)
            best = { cell, score / looks, score / threshold };
    };

    offer({ top % cell_ids, top / cell_ids * 2 + parity }, nsss_period * cell_ids);
    for (const found_cell& known : d_recent)
        if (const auto frames = frames_between(known, timing);
            frames && same_carrier(known.offset_hz, timing.offset_hz) &&
            dsp::wrap(known.frame + *frames, 2) == parity)
            offer({ known.id, dsp::wrap(known.frame + *frames, nsss_period) }, 1);
}

void nsss_detector::draw_metric(int frame)
{
    for (int id = 0; id < cell_ids; ++id)
        d_metric[id] = d_matcher.score({ id, frame });
}

} // namespace gr::cellsync::nbiot
