// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pss/pss_correlator.h"

#include "support/errors.h"
#include "support/limits.h"

namespace gr::cellsync::nr {

namespace {

constexpr int first_weak_searches = 2; // two dwells hold the longest period
constexpr std::size_t most_peaks = 256;

// The other symbols of a block that is this strong raise peaks, under this share of its
// own.
constexpr double strong_level = 32;
constexpr double sidelobe_share = 0.25;

} // namespace

pss_correlator::pss_correlator(const config& settings)
    : d_spacing(settings.scs_khz),
      d_config(settings),
      d_strong(require_range(
                   "max_offset_hz", settings.max_offset_hz, 0.0, reach_hz(d_spacing)) /
                   d_spacing.spacing_hz(),
               require_probability("false_alarm_probability",
                                   settings.false_alarm_probability)),
      d_weak(
          d_spacing,
          require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm),
          settings.false_alarm_probability),
      d_offsets(d_spacing, settings.max_offset_hz, settings.max_clock_ppm)
{
    require_range("weak_search_s", settings.weak_search_s, 0.0, longest_duration_s);
}

bool pss_correlator::is_explained(const pss_peak& peak, const pss_peak& better) const
{
    double later = peak.position - better.position;
    if (const auto ppm = better.clock_ppm ? better.clock_ppm : peak.clock_ppm)
        later = dsp::wrap_centred(
            later, usual_period_s * d_spacing.rate_hz() * (1 + 1e-6 * *ppm));
    if (better.level >= strong_level && peak.level < sidelobe_share * better.level)
        return later > -symbol_samples && later < block_symbols * symbol_samples;
    return peak.root == better.root && std::abs(later) < prefix_samples / 3.0 &&
           std::abs(peak.offset - better.offset) < 2;
}

void pss_correlator::process(const dwell& input, std::vector<block_candidate>& out)
{
    d_peaks.clear();
    if (!input.only_expected || !input.expected_offsets_hz.empty())
        d_strong.run(input.samples, d_peaks);
    const bool may_have_faded = d_offsets.is_one_carrier() && d_peaks.empty();
    if (const bool is_early = d_weak_searches < first_weak_searches;
        !input.is_glance &&
        (is_early || may_have_faded || input.global(0) >= d_next_weak_search)) {
        d_weak.run(input, d_offsets.next(input, is_early), d_peaks);
        d_weak_searches += is_early ? 1 : 0;
        d_next_weak_search =
            input.global(d_config.weak_search_s * d_spacing.rate_hz() - 0.5);
    }

    // By level among single blocks, since the two searches have different thresholds.
    const double threshold = -std::log(d_config.false_alarm_probability);
    const auto rank = [&](const pss_peak& peak) {
        return peak.clock_ppm ? peak.score : peak.level / threshold;
    };
    std::stable_sort(
        d_peaks.begin(), d_peaks.end(), [&](const pss_peak& a, const pss_peak& b) {
            return rank(a) > rank(b);
        });
    auto kept_end = d_peaks.begin();
    for (const pss_peak& peak : d_peaks) {
        if (std::any_of(d_peaks.begin(), kept_end, [&](const pss_peak& better) {
                return is_explained(peak, better);
            }))
            continue;
        block_candidate& found = out.emplace_back();
        found.position = input.global(peak.position);
        found.offset_hz = peak.offset * d_spacing.spacing_hz();
        found.clock_ppm = peak.clock_ppm.value_or(input.expected_clock_ppm.value_or(0));
        found.score = peak.score;
        found.firm = peak.level >= strong_level; // noise makes the others in every dwell
        found.code = peak.root;
        found.repeats = peak.clock_ppm.has_value();
        *kept_end++ = peak;
        if (out.size() == most_peaks)
            break;
    }
    d_peaks.erase(kept_end, d_peaks.end());
    d_dwell_begin = input.begin;
    d_is_drawn = false;
}

span<const float> pss_correlator::metric() const
{
    if (!std::exchange(d_is_drawn, true)) {
        d_metric.assign(std::lround(usual_period_s * d_spacing.rate_hz()), 0);
        for (const pss_peak& peak : d_peaks) {
            float& shown =
                d_metric[(d_dwell_begin + std::llround(peak.position)) % d_metric.size()];
            shown = std::max(shown, static_cast<float>(peak.score));
        }
    }
    return d_metric;
}

} // namespace gr::cellsync::nr
