// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/drift_search.h"

#include "dsp/kernels.h"
#include "dsp/real_rows.h"
#include "standards/wcdma/receiver/kernels.h"

#include <optional>

namespace gr::cellsync::wcdma {

namespace {

constexpr int frame_rows = frame_slots / drift_search::row_slots;

// Neighbouring drifts part by this many samples over the slots that they sum. The nearest
// is then half a sample out at either end, which loses 0.3 dB in all.
constexpr double drift_step_samples = 2;

// Positions are taken in tiles whose sums stay in the cache for every drift.
constexpr int tile_samples = 10 * zone_samples;

int round_up(double value, int multiple)
{
    return multiple * static_cast<int>(std::ceil(value / multiple));
}

} // namespace

drift_search::drift_search(int slots, double max_clock_ppm)
    : d_rows(slots / row_slots), d_frames((d_rows + frame_rows - 1) / frame_rows)
{
    const double most = drift_per_slot(max_clock_ppm);
    const double fine_step = drift_step_samples / slots;
    const double coarse_step = drift_step_samples / std::min(slots, frame_slots);
    d_reach =
        round_up((most + fine_step) * (slots + frame_slots) / 2 + 1, kernel_tile / 2);
    d_margin = d_reach + round_up((most + coarse_step) * frame_slots / 2 + 1, 16);
    const int sums_size = tile_samples + 2 * d_reach;

    for (int row = 0; row < d_rows; ++row)
        d_row_starts.push_back(static_cast<int>(row * row_size()) + d_margin);

    const int fine_steps = dsp::round_to_int(most / fine_step);
    std::optional<int> last_coarse;
    for (int fine = -fine_steps; fine <= fine_steps; ++fine, ++d_hypotheses) {
        const int coarse = dsp::round_to_int(fine * fine_step / coarse_step);
        if (coarse != last_coarse) {
            d_drifts.emplace_back();
            for (int row = 0; row < d_rows; ++row) {
                const int from_middle = (row % frame_rows - frame_rows / 2) * row_slots;
                d_drifts.back().of_rows.push_back(
                    d_row_starts[row] - d_reach +
                    dsp::round_to_int(coarse * coarse_step * from_middle));
            }
        }
        last_coarse = coarse;
        for (int frame = 0; frame < d_frames; ++frame) {
            const double from_middle = (frame + 0.5) * frame_slots - slots / 2.0;
            d_drifts.back().of_frames.push_back(
                frame * sums_size + d_reach +
                dsp::round_to_int(fine * fine_step * from_middle));
        }
    }
}

zone_peaks drift_search::peaks(float* all_rows) const
{
    // A slot is a circle.
    for (int row = 0; row < d_rows; ++row) {
        float* const slot = all_rows + row * row_size() + d_margin;
        std::copy_n(slot, d_margin, slot + slot_samples);
        std::copy_n(slot + slot_samples - d_margin, d_margin, slot - d_margin);
    }
    zone_peaks best{};
    alignas(64) std::array<float, slot_samples> without_drift;
    sum_shifted(all_rows, d_row_starts, without_drift);
    const float mean = dsp::sum(without_drift) / slot_samples;
    if (!(mean > 0))
        return best;

    const std::size_t sums_size = tile_samples + 2 * d_reach;
    buffer<float> frame_sums(d_frames * sums_size);
    for (int first = 0; first < slot_samples; first += tile_samples) {
        alignas(64) std::array<float, tile_samples> largest{};
        for (const coarse_drift& drift : d_drifts) {
            for (int row = 0; row < d_rows; row += frame_rows) {
                const int count = std::min(frame_rows, d_rows - row);
                sum_shifted(all_rows + first,
                            span<const int>(drift.of_rows).part(row, count),
                            { &frame_sums[row / frame_rows * sums_size], sums_size });
            }
            raise_to_sums(frame_sums.data(), drift.of_frames, d_frames, largest);
        }
        for (int start = 0; start < tile_samples; start += zone_samples)
            best[(first + start) / zone_samples] =
                dsp::largest({ &largest[start], zone_samples }) / mean;
    }
    return best;
}

double best_clock_ppm(const slot_powers& powers, int zone, double max_clock_ppm)
{
    const int slots = powers.slots();
    const float* const first = powers.data() + std::ptrdiff_t{ zone_samples } * zone;
    std::vector<int> offsets(slots);
    std::array<float, zone_samples> sums{};
    float best_sum = 0;
    double best_ppm = 0;
    const auto consider = [&](double clock_ppm) {
        for (int slot = 0; slot < slots; ++slot)
            offsets[slot] = powers.offset(slot, clock_ppm);
        sum_shifted(first, offsets, sums);
        const float sum = dsp::largest(sums);
        if (sum > best_sum) {
            best_sum = sum;
            best_ppm = clock_ppm;
        }
    };

    const double step_ppm = drift_step_samples / (drift_per_slot(1) * slots);
    const int steps = dsp::round_to_int(max_clock_ppm / step_ppm);
    for (int step = -steps; step <= steps; ++step)
        consider(step * step_ppm);
    if (steps > 0)
        for (const double between : { best_ppm - step_ppm / 2, best_ppm + step_ppm / 2 })
            consider(between);
    return best_ppm;
}

} // namespace gr::cellsync::wcdma
