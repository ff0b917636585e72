// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/path_finder.h"

#include "core/missed_drift.h"
#include "dsp/kernels.h"
#include "dsp/line_fit.h"
#include "dsp/thresholds.h"
#include "phy/utra/pulse.h"
#include "phy/utra/tilt_meter.h"
#include "standards/wcdma/scrambling.h"

#include <numeric>

namespace gr::cellsync::wcdma {

namespace {

constexpr int run_symbols = 16; // 1 ms, over which fading at 120 km/h is coherent
constexpr int alias_runs = 10;
constexpr int tilt_runs = 10;
constexpr int drift_runs_per_frame = 3;
constexpr int fewest_drift_runs = 8;
constexpr int drift_reach = 4;
constexpr int course_runs = 12;
constexpr double widest_missed_drift = 200e-6;

constexpr double false_path_probability = 1e-2;

// The squares of a raised cosine, taken twice a chip.
constexpr double pulse_energy = 2 * (1 - utra::roll_off / 4);

int runs_in(const chip_stream& stream, const placed_cell& cell, int most)
{
    return std::min(
        most, whole_symbols(stream.samples(), cell.frame_start).count / run_symbols);
}

/// In samples, when there are several.
double run_spacing(const symbol_run& all, const placed_cell& cell, int runs)
{
    return (cell.start_of(all.piece(runs - 1, runs, run_symbols).first) -
            cell.start_of(all.piece(0, runs, run_symbols).first)) /
           (runs - 1.0);
}

double peak_between(float before, float middle, float after)
{
    const auto height = [](float power) { return std::sqrt(std::max(0.0F, power)); };
    return dsp::parabola_peak(height(before), height(middle), height(after));
}

} // namespace

float path_finder::correlate(const chip_stream& stream,
                             const placed_cell& cell,
                             span<const int> delays,
                             int runs)
{
    constexpr int pairs = run_symbols / 2;
    const symbol_run all = whole_symbols(stream.samples(), cell.frame_start);
    float scatter = 0;
    d_powers.assign(runs * delays.size(), 0);
    for (int run = 0; run < runs; ++run) {
        const symbol_run symbols = all.piece(run, runs, run_symbols);
        d_despreader.run(stream, cell, delays, symbols);
        for (int finger = 0; finger < length(delays); ++finger)
            for (int antenna = 0; antenna < cell.antennas(); ++antenna) {
                sample sum = 0;
                for (int index = 0; index < run_symbols; index += 2) {
                    const sample value = pair_channel(&d_despreader.pilots(finger)[index],
                                                      symbols.first + index,
                                                      antenna);
                    sum += value;
                    scatter += dsp::power(value);
                }
                scatter -= dsp::power(sum) / pairs;
                d_powers[run * delays.size() + finger] +=
                    dsp::power(sum) / (pairs * pairs);
            }
    }
    return scatter / static_cast<float>(length(d_powers) * (pairs - 1) * pairs);
}

std::optional<path_finder::paths> path_finder::find(const chip_stream& stream,
                                                    const placed_cell& cell,
                                                    span<const int> delays,
                                                    int most_runs)
{
    const int runs = runs_in(stream, cell, most_runs);
    if (runs == 0)
        return std::nullopt;
    const float noise = correlate(stream, cell, delays, runs);
    std::vector<float> profile(delays.size(), -noise);
    for (std::size_t index = 0; index < d_powers.size(); ++index)
        profile[index % delays.size()] += d_powers[index] / static_cast<float>(runs);
    const int terms = runs * cell.antennas();
    const double threshold =
        noise *
        (dsp::power_sum_threshold(terms, false_path_probability / length(delays)) /
             terms -
         1);

    std::vector<int> order(delays.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
        return profile[a] > profile[b];
    });
    const int best = order.front();
    if (!(profile[best] > threshold))
        return std::nullopt;

    paths found{ static_cast<double>(delays[best]), {}, 0 };
    std::array<float, 3> around{};
    for (const int index : order) {
        const int delay = delays[index] - delays[best];
        if (std::abs(delay) <= 1)
            around[delay + 1] = profile[index];
        else if (!(profile[index] > threshold) || std::abs(delay) > longest_delay)
            continue;
        found.power_over_peak +=
            std::max(0.0F, profile[index]) / (profile[best] * pulse_energy);
        if (length(found.delays) < most_paths)
            found.delays.push_back(delay);
    }
    // It must round to the sample that the delays are counted from.
    found.timing +=
        std::clamp(peak_between(around[0], around[1], around[2]), -0.49, 0.49);
    return found;
}

path_finder::drift path_finder::measure_drift(const chip_stream& stream,
                                              const placed_cell& cell)
{
    std::array<int, 2 * drift_reach + 1> delays{};
    std::iota(delays.begin(), delays.end(), -drift_reach);
    const symbol_run all = whole_symbols(stream.samples(), cell.frame_start);
    const int runs = runs_in(
        stream,
        cell,
        std::max(fewest_drift_runs, all.count * drift_runs_per_frame / frame_symbols));
    correlate(stream, cell, delays, runs);

    dsp::line_fit timing;
    const ridge_part part = unbroken_part(d_powers, length(delays));
    for (int run = part.first; run < part.end; ++run) {
        const auto powers =
            span<const float>(d_powers).part(run * delays.size(), delays.size());
        const int best = dsp::index_of_max(powers);
        if (std::abs(delays[best]) < drift_reach)
            timing.add(cell.start_of(all.piece(run, runs, run_symbols).first),
                       delays[best] +
                           peak_between(powers[best - 1], powers[best], powers[best + 1]),
                       powers[best]);
    }
    return { timing.slope() * 1e6,
             widened(timing.slope_error(), part.freedom()) * 1e6,
             part };
}

std::optional<path_finder::course> path_finder::find_course(const chip_stream& stream,
                                                            const placed_cell& cell)
{
    const int reach = std::min(longest_delay,
                               dsp::round_to_int(widest_missed_drift * stream.samples()));
    std::vector<int> delays(2 * reach + 1);
    std::iota(delays.begin(), delays.end(), -reach);
    const int runs = runs_in(stream, cell, course_runs);
    correlate(stream, cell, delays, runs);
    const auto missed = find_missed_drift(d_powers, length(delays));
    if (!missed)
        return std::nullopt;
    const symbol_run all = whole_symbols(stream.samples(), cell.frame_start);
    const double slope = missed->columns_per_row / run_spacing(all, cell, runs);
    const auto met_at = cell.start_of(all.piece(missed->row, runs, run_symbols).first);
    return course{ 1e6 * slope, missed->column + slope * (cell.frame_start - met_at) };
}

std::optional<double> path_finder::measure_tilt_db(const chip_stream& stream,
                                                   const placed_cell& cell)
{
    constexpr std::array delays{ -1, 0, 1 };
    const symbol_run all = whole_symbols(stream.samples(), cell.frame_start);
    const int runs = runs_in(stream, cell, tilt_runs);
    utra::tilt_meter tilt;
    for (int run = 0; run < runs; ++run) {
        d_despreader.run(stream, cell, delays, all.piece(run, runs, run_symbols));
        tilt.add(dsp::sum(d_despreader.pilots(0)),
                 dsp::sum(d_despreader.pilots(1)),
                 dsp::sum(d_despreader.pilots(2)));
    }
    return tilt.tilt_db();
}

bool path_finder::is_alias(const chip_stream& stream, const placed_cell& cell)
{
    // Each bin is a multiple of the symbol rate. Data averages out of its product with
    // itself four symbols before, and the pilots of both antennas stay.
    constexpr int lag = 4;
    constexpr float significant = 12;
    constexpr float clearly_stronger = 2;
    std::vector<buffer<sample>> spectra(run_symbols);
    buffer<sample> ramp(symbol_chips, 1);
    dsp::rotate(ramp, 0, -cell.turns_per_symbol / symbol_chips, ramp.data());
    std::array<sample, symbol_chips> sums{};
    std::array<float, symbol_chips> spreads{};

    const symbol_run all = whole_symbols(stream.samples(), cell.frame_start);
    const int runs = runs_in(stream, cell, alias_runs);
    symbol_buffer code;
    for (int run = 0; run < runs; ++run)
        for (int index = 0; index < run_symbols; ++index) {
            const int symbol = all.piece(run, runs, run_symbols).first + index;
            const auto chips = stream.at(cell.start_of(symbol));
            scrambling_chips(cell.code, symbol, code);
            for (int n = 0; n < symbol_chips; ++n)
                d_spectrum.input()[n] = sample(chips.re[n], chips.im[n]) *
                                        sample(code.re[n], -code.im[n]) * ramp[n];
            const auto spectrum = d_spectrum.run();
            spectra[index].assign(spectrum.begin(), spectrum.end());
            for (int bin = 0; index >= lag && bin < symbol_chips; ++bin) {
                const sample product =
                    spectrum[bin] * std::conj(spectra[index - lag][bin]);
                sums[bin] += product;
                spreads[bin] += dsp::power(product);
            }
        }
    for (int bin = 1; bin < symbol_chips; ++bin)
        if (std::abs(sums[bin]) > clearly_stronger * std::abs(sums[0]) &&
            dsp::power(sums[bin]) > significant * spreads[bin])
            return true;
    return false;
}

} // namespace gr::cellsync::wcdma
