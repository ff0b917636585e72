// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/dwpts/sync_bank.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/thresholds.h"
#include "support/errors.h"
#include "support/limits.h"

#include <numeric>

namespace gr::cellsync::tdscdma {

namespace {

// Subframes are summed four at a time along a few coarse drifts, and these "quads" along
// all the drifts. Either spacing leaves an error of half a sample at the ends.
constexpr int quad = 4;
constexpr double coarse_drift_step = 2.0 / (quad - 1);

constexpr int most_peaks = 4;
constexpr int peak_reach = 2; // how far the exact peak may lie from the rough one

/// The rough sums are means of bytes, and err by about this much.
constexpr double rough_error = 1;

} // namespace

/// Too large to keep for each carrier. Shifted rows reach into the rows beside them,
/// which only spoils a tile's margins; so `powers` and `quads` have a spare row at each
/// end.
struct sync_bank::workspace {
    buffer<tile_bytes> powers = buffer<tile_bytes>(sync_patterns * most_subframes + 2);
    buffer<tile_bytes> quads;
    buffer<tile_bytes> rough = buffer<tile_bytes>(sync_patterns);

    const std::uint8_t* power(int pattern, int subframe) const
    {
        return powers[1 + pattern * most_subframes + subframe].data();
    }
};

sync_bank::sync_bank(double max_clock_ppm, double false_alarm_probability)
    : d_max_drift(subframe_samples * 1e-6 *
                  require_range("max_clock_ppm", max_clock_ppm, 0.0, widest_clock_ppm)),
      d_false_alarm_probability(
          require_probability("false_alarm_probability", false_alarm_probability))
{
}

int sync_bank::width(int subframes) const
{
    const double farthest = d_max_drift * (subframes - 1) / 2;
    return tile_size - 2 * (static_cast<int>(std::ceil(farthest)) + peak_reach);
}

/// The rough sums are means of so many rows, of which those beyond the subframes are
/// zeros.
int sync_bank::rough_terms() const { return d_subframes == quad ? quad : most_subframes; }

void sync_bank::plan(int subframes)
{
    if (subframes == d_subframes)
        return;
    d_subframes = subframes;
    d_threshold =
        noise_output * dsp::power_sum_threshold(subframes, d_false_alarm_probability);

    const int coarse_steps = dsp::round_to_int(d_max_drift / coarse_drift_step);
    d_subframe_offsets.clear();
    for (int step = -coarse_steps; step <= coarse_steps; ++step)
        for (int subframe = 0; subframe < rough_terms(); ++subframe)
            d_subframe_offsets.push_back(
                subframe * tile_size +
                dsp::round_to_int(step * coarse_drift_step *
                                  (subframe % quad - (quad - 1) / 2.0)));

    const int steps = dsp::round_to_int(d_max_drift * (subframes - 1) / 2);
    d_drifts.clear();
    d_shifts.clear();
    d_quad_offsets.clear();
    for (int step = -steps; step <= steps; ++step) {
        const double drift =
            d_drifts.emplace_back(step == 0 ? 0 : d_max_drift * step / steps);
        for (int subframe = 0; subframe < subframes; ++subframe)
            d_shifts.push_back(
                dsp::round_to_int(drift * (subframe - (subframes - 1) / 2.0)));
        const int coarse =
            coarse_steps + std::clamp(dsp::round_to_int(drift / coarse_drift_step),
                                      -coarse_steps,
                                      coarse_steps);
        for (int index = 0; index < most_subframes / quad; ++index) {
            const double from_centre = index * quad + (quad - subframes) / 2.0;
            d_quad_offsets.push_back((1 + coarse * quad + index) * tile_size +
                                     dsp::round_to_int(drift * from_centre));
        }
    }
}

void sync_bank::load(span<const sample> samples,
                     double centre,
                     int subframes,
                     double clock_ppm,
                     scratch& memory)
{
    plan(subframes);
    d_centre = centre;
    d_clock_ppm = clock_ppm;
    for (int subframe = 0; subframe < subframes; ++subframe) {
        d_own_rows[subframe].read(samples, row_start(subframe), tile_input_size, memory);
        d_rows[subframe] = d_own_rows[subframe].at(row_start(subframe));
    }
}

void sync_bank::load(const levelled_signal& signal, double centre, int subframes)
{
    plan(subframes);
    d_centre = centre;
    d_clock_ppm = 0;
    for (int subframe = 0; subframe < subframes; ++subframe)
        d_rows[subframe] = signal.at(row_start(subframe));
}

int sync_bank::row_start(int subframe) const
{
    const double period = subframe_samples * (1 + d_clock_ppm * 1e-6);
    return dsp::round_to_int(d_centre + (subframe - (d_subframes - 1) / 2.0) * period) -
           tile_size / 2;
}

const std::vector<dwpts_peak>& sync_bank::scan(double offset_hz, scratch& memory)
{
    auto& work = memory.get<workspace>();
    if (d_ramp.empty() || offset_hz != d_ramp_hz) {
        constexpr double code_rotation_turns = 0.25 / samples_per_chip;
        d_ramp.assign(tile_input_size, 1);
        dsp::rotate(d_ramp, 0, -offset_hz / rate_hz - code_rotation_turns, d_ramp.data());
        d_ramp_hz = offset_hz;
    }
    for (int subframe = 0; subframe < d_subframes; ++subframe)
        correlate_tile(
            d_rows[subframe], d_ramp.data(), &work.powers[1 + subframe], most_subframes);

    tile_bytes inside{};
    std::fill(inside.begin() + margin(), inside.end() - margin(), 0xFF);
    std::array<std::uint8_t, sync_patterns> peaks{};
    work.quads.resize(d_subframe_offsets.size() / quad + 2);
    d_best.fill(0);
    for (int pattern = 0; pattern < sync_patterns; ++pattern) {
        std::fill_n(&work.powers[1 + pattern * most_subframes + d_subframes],
                    rough_terms() - d_subframes,
                    tile_bytes{});
        if (rough_terms() == quad) {
            max_of_means(work.power(pattern, 0), d_subframe_offsets, work.rough[pattern]);
        } else {
            means_of_rows(work.power(pattern, 0), d_subframe_offsets, &work.quads[1]);
            max_of_means(work.quads[0].data(), d_quad_offsets, work.rough[pattern]);
        }
        peaks[pattern] = raise_to(work.rough[pattern], inside, d_best);
    }

    d_found.clear();
    for (int count = 0; count < most_peaks; ++count) {
        auto* const peak = std::max_element(peaks.begin(), peaks.end());
        if (*peak == 0 || *peak + rough_error < d_threshold / rough_terms())
            break;
        *peak = 0;
        dwpts_peak found = measure(static_cast<int>(peak - peaks.begin()), work);
        found.offset_hz = offset_hz;
        if (found.score >= 1)
            d_found.push_back(found);
    }
    sort_by_score(d_found);
    return d_found;
}

/// Sums exactly, around the rough peak.
dwpts_peak sync_bank::measure(int pattern, const workspace& work) const
{
    const tile_bytes& rough = work.rough[pattern];
    const auto peak =
        static_cast<int>(std::max_element(rough.begin(), rough.end()) - rough.begin());
    const double middle = (d_subframes - 1) / 2.0;

    dwpts_peak found;
    found.group = pattern / 2;
    found.conjugated = pattern % 2 != 0;
    const int* shift = d_shifts.data();
    for (const double drift : d_drifts) {
        std::array<int, 2 * peak_reach + 1> sums{};
        for (int subframe = 0; subframe < d_subframes; ++subframe) {
            const std::uint8_t* const powers =
                work.power(pattern, subframe) + peak - peak_reach + *shift++;
            for (int n = 0; n < length(sums); ++n)
                sums[n] += powers[n];
        }
        const auto* const best = std::max_element(sums.cbegin(), sums.cend());
        if (*best / d_threshold <= found.score)
            continue;
        found.score = *best / d_threshold;
        found.clock_ppm = d_clock_ppm + drift / subframe_samples * 1e6;
        // With an even number of subframes, the centre lies between two of them.
        const int n = peak - peak_reach + static_cast<int>(best - sums.cbegin());
        found.position =
            d_centre + n - tile_size / 2.0 +
            (middle - std::floor(middle)) * subframe_samples * found.stretch();
    }
    return found;
}

std::vector<float> sync_bank::scores() const
{
    const auto gain = static_cast<float>(rough_terms() / d_threshold);
    std::vector<float> best(d_best.begin() + margin(), d_best.end() - margin());
    for (float& score : best)
        score *= gain;
    return best;
}

void sort_by_score(std::vector<dwpts_peak>& findings)
{
    std::stable_sort(
        findings.begin(), findings.end(), [](const dwpts_peak& a, const dwpts_peak& b) {
            return a.score > b.score;
        });
}

} // namespace gr::cellsync::tdscdma
