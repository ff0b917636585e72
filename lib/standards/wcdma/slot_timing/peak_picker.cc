// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/peak_picker.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr int noise_stride = 5;

// The spread that is measured from 1024 positions is this uncertain, at two sigma.
constexpr double spread_margin = 0.9;

// Within a symbol of its peak, the primary code leaves sidelobes of -12 dB, and the
// secondary codes add to them.
constexpr double highest_sidelobe = 0.125;
constexpr double main_lobe_samples = 3;

double apart(double a, double b)
{
    return std::abs(dsp::wrap_centred(a - b, slot_samples));
}

bool is_inside(span<const peak_picker::window> mask, double position)
{
    return std::any_of(mask.begin(), mask.end(), [&](const peak_picker::window& each) {
        return apart(each.position, position) <= each.reach;
    });
}

float quantile_in_place(span<float> values, double share)
{
    float* const wanted = values.begin() + dsp::round_to_int(share * length(values));
    std::nth_element(values.begin(), wanted, values.end());
    return *wanted;
}

} // namespace

peak_picker::peak_picker(const config& settings)
    : d_config(settings), d_vote(settings.votes), d_total(slot_samples)
{
}

void peak_picker::accumulate(const slot_powers& powers,
                             double clock_ppm,
                             span<const window> mask)
{
    const int frames = (powers.slots() + frame_slots - 1) / frame_slots;
    d_frames.resize(std::size_t{ slot_samples } * frames);
    std::fill(d_total.begin(), d_total.end(), 0.0F);
    d_vote.reset();
    for (int frame = 0; frame < frames; ++frame) {
        const int first = frame * frame_slots;
        float* const sums = &d_frames[std::size_t{ slot_samples } * frame];
        powers.sum(first, std::min(frame_slots, powers.slots() - first), clock_ppm, sums);
        std::transform(
            d_total.begin(), d_total.end(), sums, d_total.begin(), std::plus<>());

        int winner = 0;
        float highest = 0;
        for (int position = 0; position < slot_samples; ++position)
            if (sums[position] > highest && !is_inside(mask, position)) {
                highest = sums[position];
                winner = position;
            }
        if (highest > 0)
            d_vote.cast(winner);
    }
}

void peak_picker::set_thresholds(int slots, double false_alarm_probability)
{
    // The lower half of the sums holds no peaks. What repeats every frame, such as
    // pilots, does not average out, and shows as a wider spread than that of `slots`
    // terms. The cube root of a sum of n powers is normal, with a relative spread of 1 /
    // (3 sqrt n).
    d_scratch.clear();
    for (int position = 0; position < slot_samples; position += noise_stride)
        d_scratch.push_back(d_total[position]);
    constexpr double one_sigma_below = 0.1587;
    const double low = quantile_in_place(d_scratch, one_sigma_below);
    const double median = dsp::median_in_place(d_scratch);
    d_thresholds.clear();
    if (!(median > 0))
        return;
    const double spread = 3 * spread_margin * (1 - std::cbrt(low / median));
    const double lasting = std::max(0.0, spread * spread - 1.0 / slots);
    const double mean = median / (1 - std::min(1.0, 1.0 / slots + lasting) / 3);

    const int frames = length(d_frames) / slot_samples;
    for (int frame = 1; frame <= frames; ++frame) {
        const double summed = std::min(slots, frame * frame_slots);
        const double terms = 1 / (1 / summed + lasting);
        d_thresholds.push_back(
            mean * summed / slots / terms *
            dsp::power_sum_threshold(terms,
                                     false_alarm_probability / (slot_samples * frames)));
    }
    d_noise_score = mean / d_thresholds.back();
}

peak_picker::peak peak_picker::decide(int position) const
{
    const auto height = [&](int step) {
        return std::sqrt(d_total[dsp::wrap(position + step, slot_samples)]);
    };
    peak decided{ position + dsp::parabola_peak(height(-1), height(0), height(1)),
                  d_total[position],
                  0,
                  false };
    double sum = 0;
    for (int frame = 0; frame < length(d_thresholds) && decided.firm_frames == 0;
         ++frame) {
        sum += d_frames[frame * slot_samples + position];
        if (sum >= d_thresholds[frame])
            decided.firm_frames = frame + 1;
    }
    return decided;
}

bool peak_picker::is_sidelobe(const peak& weaker) const
{
    return std::any_of(d_peaks.begin(), d_peaks.end(), [&](const peak& stronger) {
        const double distance = apart(stronger.position, weaker.position);
        return distance < main_lobe_samples ||
               (distance < symbol_samples - 1 &&
                weaker.score - d_noise_score <
                    highest_sidelobe * (stronger.score - d_noise_score));
    });
}

const std::vector<peak_picker::peak>& peak_picker::detect(const slot_powers& powers,
                                                          double clock_ppm,
                                                          double false_alarm_probability,
                                                          span<const window> mask)
{
    d_peaks.clear();
    accumulate(powers, clock_ppm, mask);
    set_thresholds(powers.slots(), false_alarm_probability);
    if (d_thresholds.empty())
        return d_peaks;
    const auto scale = static_cast<float>(1 / d_thresholds.back());
    for (float& sum : d_total)
        sum *= scale;

    // Even in noise, a few positions lie a third of the way up to the threshold.
    const double lowest = d_noise_score + (1 - d_noise_score) / 3;
    d_maxima.clear();
    for (int position = 0; position < slot_samples; ++position)
        if (d_total[position] > lowest &&
            d_total[position] > d_total[dsp::wrap(position - 1, slot_samples)] &&
            d_total[position] >= d_total[(position + 1) % slot_samples])
            d_maxima.push_back(position);
    std::sort(d_maxima.begin(), d_maxima.end(), [&](int a, int b) {
        return d_total[a] > d_total[b];
    });

    const std::optional<int> voted = d_vote.winner();
    int firm_left = d_config.most_firm_peaks;
    int tentative_left = d_config.tentative_peaks;
    for (const int position : d_maxima) {
        peak next = decide(position);
        const bool firm = next.firm_frames > 0;
        int& left = firm ? firm_left : tentative_left;
        next.masked = is_inside(mask, position);
        const bool wanted =
            next.masked ? firm : left > 0 || (voted && apart(*voted, position) <= 1);
        if (!wanted || is_sidelobe(next))
            continue;
        left -= next.masked ? 0 : 1;
        d_peaks.push_back(next);
    }
    return d_peaks;
}

} // namespace gr::cellsync::wcdma
