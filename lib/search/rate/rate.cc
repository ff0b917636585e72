// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/rate.h>

#include "search/rate/clocks.h"
#include "standards/list.h"
#include "support/limits.h"
#include "support/text.h"

#include <array>
#include <cmath>
#include <tuple>

namespace gr::cellsync {

namespace {

constexpr double trial_s = 0.12;
// A signal of another kind has rhythms too. So many times the input may be searched for
// them.
constexpr double most_passes = 3;

constexpr double crystal_error = defaults::max_clock_ppm * 1e-6;
constexpr double trial_clock_ppm = 200; // a crystal's error, and that of the measurement

/// A cell with little traffic may show no rhythm. At these, it is looked for near the
/// centre.
constexpr std::array usual_rates{ 1.92e6,    2.4e6,     2.048e6, 2e6,     1e6,
                                  13e6 / 12, 13e6 / 48, 3.84e6,  5.76e6,  7.68e6,
                                  8e6,       10e6,      11.52e6, 15.36e6, 19.2e6,
                                  20e6,      23.04e6,   30.72e6, 61.44e6 };
constexpr double usual_offset_hz = 150e3;

bool is_near(double share, double a, double b) { return std::abs(a / b - 1) <= share; }

/// The rate that a radio would have been set to.
std::optional<double> nominal_of(double measured)
{
    for (const double rate : usual_rates)
        if (is_near(crystal_error, measured, rate))
            return rate;
    const double third_digit = std::pow(10, std::floor(std::log10(measured)) - 2);
    for (const double step : { third_digit, 128e3, 13e6 / 48 })
        if (const double rate = std::round(measured / step) * step;
            rate > 0 && is_near(crystal_error, measured, rate))
            return rate;
    return std::nullopt;
}

struct trial {
    double rate;
    std::vector<std::string> standards;
    std::optional<double> max_offset_hz = {};
};

struct outcome {
    double measured_rate = 0;
    bool is_rough = false;
    const cellsync::standard* standard = nullptr; ///< of one of the cells
    int operators = 0;
    int decoded = 0;
    int cells = 0;

    auto evidence() const { return std::tie(operators, decoded, cells); }
};

class rate_search
{
public:
    rate_search(span<const sample> samples, const search_options& options)
        : d_samples(samples),
          d_options(options),
          d_standards(chosen_standards(options.standard, options.scheme))
    {
    }

    std::optional<found_rate> run(bool tries_usual)
    {
        plan(measure_clocks(d_samples));
        if (tries_usual)
            plan_usual();
        for (const trial& each : d_trials)
            if (const outcome first = attempt(each); first.cells > 0)
                return settle(first, each);
        return std::nullopt;
    }

private:
    void plan(const signal_clocks& clocks)
    {
        if (confirms_stated_rate(clocks))
            return;
        for (const standard* kind : d_standards) {
            for (const double samples : clocks.repeat_samples)
                propose(samples / kind->frame_s, *kind);
            for (const double samples : clocks.symbol_samples)
                for (const double symbol_rate_hz : kind->symbol_rates_hz)
                    propose(samples * symbol_rate_hz, *kind);
        }
        for (const double frames : { 0.5, 2.0 })
            for (const standard* kind : d_standards)
                for (const double samples : clocks.repeat_samples)
                    propose(samples / (frames * kind->frame_s), *kind);
        std::stable_partition(d_trials.begin(), d_trials.end(), [](const trial& each) {
            return nominal_of(each.rate).has_value();
        });
        drop_unaffordable_trials();
    }

    void drop_unaffordable_trials()
    {
        double samples_left =
            most_passes * std::max<double>(length(d_samples), rate_search_samples / 8.0);
        auto last = d_trials.begin();
        while (last != d_trials.end() &&
               (samples_left -= static_cast<double>(count_for(*last))) >= 0)
            ++last;
        d_trials.erase(last, d_trials.end());
    }

    bool is_stated(double rate) const
    {
        return is_near(d_options.max_clock_ppm * 1e-6, d_options.sample_rate, rate);
    }

    bool confirms_stated_rate(const signal_clocks& clocks) const
    {
        return !clocks.repeat_samples.empty() &&
               std::any_of(
                   d_standards.begin(), d_standards.end(), [&](const standard* kind) {
                       return is_stated(clocks.repeat_samples.front() / kind->frame_s);
                   });
    }

    std::size_t count_for(const trial& tried) const
    {
        return std::min(d_samples.size(), static_cast<std::size_t>(trial_s * tried.rate));
    }

    void plan_usual()
    {
        for (const double rate : usual_rates) {
            trial& usual = d_trials.emplace_back(trial{ rate, {}, usual_offset_hz });
            for (const standard* kind : d_standards)
                if (rate >= kind->min_input_rate_hz())
                    usual.standards.push_back(kind->name);
        }
    }

    void propose(double rate, const standard& kind)
    {
        const bool too_short = length(d_samples) < rate * kind.frame_s / 2;
        if (!(rate >= kind.min_input_rate_hz() && rate <= highest_sample_rate) ||
            too_short || is_stated(rate))
            return;
        auto same =
            std::find_if(d_trials.begin(), d_trials.end(), [&](const trial& each) {
                return is_near(crystal_error, each.rate, rate);
            });
        if (same == d_trials.end())
            same = d_trials.insert(same, { rate, {} });
        if (same->rate >= kind.min_input_rate_hz())
            same->standards.push_back(kind.name);
    }

    outcome attempt(const trial& tried) const
    {
        outcome seen;
        if (tried.standards.empty())
            return seen;
        search_options options;
        options.sample_rate = tried.rate;
        options.standard = join(tried.standards, ",");
        options.scheme = d_options.scheme;
        options.threads = d_options.threads;
        options.max_offset_hz =
            d_options.max_offset_hz ? d_options.max_offset_hz : tried.max_offset_hz;
        options.max_clock_ppm = trial_clock_ppm;

        for (const cell& record : search(d_samples.data(), count_for(tried), options)) {
            if (seen.cells++ == 0) {
                seen.measured_rate =
                    tried.rate * (1 + 1e-6 * record.clock_ppm.value_or(0));
                seen.is_rough = !record.clock_ppm;
            }
            seen.decoded += record.status == status_decoded ? 1 : 0;
            seen.operators += record.mcc ? 1 : 0;
            seen.standard = standard_of(record);
        }
        return seen;
    }

    /// A standard with two subcarrier spacings looks the same at twice the rate.
    found_rate settle(outcome best, const trial& tried) const
    {
        const outcome first = best;
        const standard& kind = *first.standard;
        std::optional<double> rival;
        for (const double factor : { 0.5, 2.0 }) {
            const double rate = factor * first.measured_rate;
            if (kind.modes.size() == 1 || rate < kind.min_input_rate_hz() ||
                rate > highest_sample_rate)
                continue;
            const outcome other = attempt({ rate, { kind.name }, tried.max_offset_hz });
            if (other.evidence() > best.evidence()) {
                best = other;
                rival.reset();
            } else if (other.evidence() == best.evidence()) {
                rival = nominal_of(other.measured_rate)
                            .value_or(std::round(other.measured_rate));
            }
        }
        const auto nominal =
            best.is_rough ? std::nullopt : nominal_of(best.measured_rate);
        return { nominal.value_or(std::round(best.measured_rate)),
                 nominal.has_value(),
                 best.is_rough,
                 rival };
    }

    span<const sample> d_samples;
    search_options d_options;
    std::vector<const standard*> d_standards;
    std::vector<trial> d_trials;
};

} // namespace

std::optional<found_rate> find_rate(const std::complex<float>* samples,
                                    std::size_t count,
                                    const search_options& options,
                                    bool tries_usual)
{
    return rate_search({ samples, std::min(count, rate_search_samples) }, options)
        .run(tries_usual);
}

} // namespace gr::cellsync
