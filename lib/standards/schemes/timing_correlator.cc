// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/timing_correlator.h"

#include "dsp/kernels.h"
#include "dsp/real_rows.h"
#include "dsp/thresholds.h"
#include "standards/schemes/kernels.h"
#include "support/errors.h"
#include "support/text.h"

namespace gr::cellsync::schemes {

namespace {

constexpr int filter_taps = 15;

constexpr int most_peaks = 3; // for each prefix

// Far below a strong peak, most peaks come from that cell's own pilots. They cost the
// next stage as much as real ones, so only some dwells pass them on, the first among
// them.
constexpr double faint_share = 0.05;
constexpr int dwells_per_faint_look = 4;

/// Keeps the subcarriers of the search, wherever the offset puts them.
std::vector<float> low_pass(const scheme& design, double max_offset_hz)
{
    const double cutoff = std::min(
        0.5,
        ((design.seen_subcarriers() / 2.0 + 3) * design.spacing_hz + max_offset_hz) /
            design.grid().rate_hz());
    std::vector<float> taps;
    for (int n = -filter_taps / 2; n <= filter_taps / 2; ++n)
        taps.push_back(static_cast<float>(
            (n == 0 ? 2 * cutoff : std::sin(2 * pi * cutoff * n) / (pi * n)) *
            std::cos(pi * n / (filter_taps + 1))));
    return taps;
}

/// How many adjacent products are worth one independent one.
double coherence_samples(span<const sample> samples)
{
    constexpr int reach = 4;
    const auto early = samples.first(samples.size() - reach);
    const double energy = dsp::energy(samples);
    double total = 1;
    for (int lag = 1; lag <= reach; ++lag)
        total += 2 * dsp::power(dsp::correlate(early, &samples[lag])) / (energy * energy);
    return total;
}

} // namespace

timing_correlator::timing_correlator(const scheme& design,
                                     const stage_options& options,
                                     const config& settings)
    : d_design(design),
      d_grid(design.grid()),
      d_expected(expectation_of(design, options)),
      d_false_alarm_probability(require_probability("false_alarm_probability",
                                                    settings.false_alarm_probability)),
      d_lag(lag_of(design)),
      d_period(design.timing == timing_kind::halves ? design.block_samples()
                                                    : d_grid.slot_samples()),
      d_filter(low_pass(design, d_grid.in_reach(options.max_offset_hz))),
      d_metric(d_period)
{
    if (design.has_primary())
        throw std::invalid_argument("the scheme " + in_quotes(design.name) +
                                    " is timed by a P-SCH: use pss_correlator");
}

void timing_correlator::process(const dwell& input, std::vector<ofdm::symbol_timing>& out)
{
    if (length(input.samples) < d_grid.slot_samples())
        return;
    const auto filtered = input.memory.room<sample, timing_correlator>(
        input.samples.size() - filter_taps + 1);
    dsp::filter(input.samples.data(), d_filter, filtered);
    fold(filtered, static_cast<int>((input.begin + filter_taps / 2) % d_period));
    const double coherence = coherence_samples(filtered);

    d_metric.assign(d_period, 0);
    for (int layout = 0; layout < length(d_design.prefixes); ++layout)
        collect_peaks(input, layout, coherence, out);
    std::sort(out.begin(),
              out.end(),
              [](const ofdm::symbol_timing& a, const ofdm::symbol_timing& b) {
                  return a.score > b.score;
              });
    if (d_dwells++ % dwells_per_faint_look != 0)
        while (!out.empty() && out.back().score < faint_share * out.front().score)
            out.pop_back();
}

/// `first` is where samples[0] lies in the period.
void timing_correlator::fold(span<const sample> samples, int first)
{
    d_products.assign(d_period, 0);
    d_powers.assign(d_period, 0);
    for (auto rest = samples.first(samples.size() - d_lag); !rest.empty(); first = 0) {
        const int count = std::min(length(rest), d_period - first);
        add_lag_products(rest.first(count), d_lag, &d_products[first], &d_powers[first]);
        rest = rest.from(count);
    }
    // A steady tone correlates at every timing.
    dsp::add_constant(d_products, -dsp::sum(d_products) / static_cast<float>(d_period));
}

/// Sums `repeats` windows, spread evenly over the period, from each start.
void timing_correlator::sum_windows(int window, int repeats)
{
    d_sums.assign((d_period + repeats - 1) / repeats, 0);
    d_variances.assign(d_sums.size(), 0);
    const auto wrapped = [&](int n) { return n < d_period ? n : n - d_period; };
    for (int repeat = 0; repeat < repeats; ++repeat) {
        const int first =
            dsp::round_to_int(static_cast<double>(repeat) * d_period / repeats);
        std::complex<double> sum = 0;
        double variance = 0;
        for (int n = 0; n < length(d_sums) + window - 1; ++n) {
            sum += d_products[wrapped(first + n)];
            variance += d_powers[wrapped(first + n)];
            if (const int start = n + 1 - window; start >= 0) {
                d_sums[start] += sample(sum);
                d_variances[start] += static_cast<float>(variance);
                sum -= d_products[wrapped(first + start)];
                variance -= d_powers[wrapped(first + start)];
            }
        }
    }
}

void timing_correlator::collect_peaks(const dwell& input,
                                      int layout,
                                      double coherence,
                                      std::vector<ofdm::symbol_timing>& out)
{
    const slot_format slot = d_design.slot(layout);
    const int window = this->window(layout);
    const int repeats = d_design.timing == timing_kind::halves ? 1 : slot.symbols();
    sum_windows(window, repeats);

    const int starts = length(d_sums);
    const double middle = input.global(length(input.samples) / 2.0);
    const double to_middle = std::round(middle / d_period - 0.5) * d_period;
    const int secondary = slot.position(0, d_design.secondary_symbol(slot));
    const auto position_of = [&](int start) { return to_middle + start + slot.prefix(); };
    // In a quiet part of the frame, what little there is must not count as a match.
    const float least_variance = dsp::sum(d_variances) / static_cast<float>(starts);
    int tried = 0;
    d_scores.assign(starts, 0);
    for (int start = 0; start < starts; ++start)
        if (!d_expected.frame_start ||
            d_expected.fits(position_of(start) - secondary,
                            static_cast<double>(d_period) / repeats)) {
            d_scores[start] = dsp::power(d_sums[start]) /
                              std::max({ d_variances[start], least_variance, 1e-20F });
            ++tried;
        }

    // A window overlaps its neighbours, and holds about this many independent tries.
    constexpr double tries_per_window = 4;
    const auto threshold = static_cast<float>(
        coherence *
        dsp::power_sum_threshold(
            1, d_false_alarm_probability / (1 + tries_per_window * tried / window)));
    for (int n = 0; n < d_period; ++n)
        d_metric[n] =
            std::max(d_metric[n], d_scores[n * repeats % d_period / repeats] / threshold);

    for (int peaks = 0; peaks < most_peaks; ++peaks) {
        const int start = dsp::index_of_max(d_scores);
        if (!(d_scores[start] >= threshold))
            return;
        ofdm::symbol_timing& found = out.emplace_back();
        found.prefix_index = layout;
        found.position = position_of(start);
        found.offset_hz = dsp::turns_of(d_sums[start]) * d_grid.rate_hz() / d_lag;
        found.score = d_scores[start] / threshold;
        for (int step = -window - 2; step <= window + 2; ++step)
            d_scores[dsp::wrap(start + step, starts)] = 0;
    }
}

} // namespace gr::cellsync::schemes
