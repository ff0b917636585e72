// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pss/matched_search.h"

#include "dsp/fft.h"
#include "dsp/filter_bank.h"
#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "dsp/vectorised.h"
#include "standards/nr/sync_signals.h"

namespace gr::cellsync::nr {

namespace {

using dsp::filter_bank;

// A filter reads the half of a block's spectrum that lies about its offset. Each row of
// its output is one chip.
constexpr int samples_per_row = 2;
constexpr int chips = fft_size / samples_per_row;
constexpr int block_size = samples_per_row * filter_bank::bins;
constexpr int block_rows = filter_bank::bins - chips;
constexpr int block_hop = samples_per_row * block_rows;
constexpr int bins_per_step =
    block_size / fft_size / matched_search::steps_per_subcarrier;
constexpr int widest_group_steps = 6; // that share a slice; the outer ones lose 1 %

constexpr int piece_size = 16; // the power of the input is followed in pieces this long
constexpr int rows_per_piece = piece_size / samples_per_row;

constexpr float units_per_level = 2; // powers are kept as bytes

// A sum of bursts is tried through peaks that noise makes this often. Of four that are
// just strong enough together, one nearly always is such a peak.
constexpr double seed_probability = 1e-3;
constexpr double level_that_needs_no_sum = 32;
constexpr double known_clock_doubt_ppm = 3;

CELLSYNC_VECTORISED void to_bytes(span<const float> powers, std::uint8_t* __restrict out)
{
    const float* const in = powers.data();
    for (std::size_t n = 0, count = powers.size(); n < count; ++n) {
        const float level = in[n] + 0.5F;
        out[n] = static_cast<std::uint8_t>(static_cast<int>(level < 255 ? level : 255));
    }
}

/// The first index from `start` on whose value is at least `least`, or else the size.
CELLSYNC_VECTORISED int
next_at_least(span<const std::uint8_t> values, int start, std::uint8_t least)
{
    constexpr int chunk = 64;
    for (; start + chunk <= length(values); start += chunk) {
        std::uint8_t hits = 0;
        const std::uint8_t* const part = &values[start];
        for (int n = 0; n < chunk; ++n)
            hits |= static_cast<std::uint8_t>(part[n] >= least);
        if (hits != 0)
            break;
    }
    while (start < length(values) && values[start] < least)
        ++start;
    return start;
}

CELLSYNC_VECTORISED void piece_energies(const sample* samples, span<float> out)
{
    for (float& energy : out) {
        float sum = 0;
        const auto* const parts = reinterpret_cast<const float*>(samples);
#pragma omp simd reduction(+ : sum)
        for (int n = 0; n < 2 * piece_size; ++n)
            sum += parts[n] * parts[n];
        energy = sum;
        samples += piece_size;
    }
}

using response = std::array<sample, filter_bank::bins>;

/// Of energy 1, with the lowest frequency first.
response response_of(int root, double delay_chips)
{
    const buffer<sample> symbol = pss_waveform(root, chips, delay_chips);
    dsp::fft analyser(filter_bank::bins, dsp::fft::direction::forward);
    std::copy(symbol.begin(), symbol.end(), analyser.input().begin());
    const auto bins = analyser.run();
    const float gain = 1 / std::sqrt(dsp::energy(bins));
    response out;
    for (int n = 0; n < length(out); ++n)
        out[n] = gain * std::conj(bins[(n + length(out) / 2) % length(out)]);
    return out;
}

double delay_chips(int offset) { return offset % 2 != 0 ? 0.5 : 0; }

} // namespace

struct matched_search::workspace {
    workspace()
    {
        for (int root = 0; root < roots; ++root)
            for (int offset = 0; offset < 2; ++offset)
                responses[root][offset] = response_of(root, delay_chips(offset));
    }

    /// Keeps as much of each block's spectrum as the offsets need.
    void take(span<const sample> samples, int lowest_offset, int highest_offset)
    {
        rows = (length(samples) - fft_size) / samples_per_row + 1;
        blocks = (rows + block_rows - 1) / block_rows;
        first_offset = lowest_offset;
        width = filter_bank::bins + bins_per_step * (highest_offset - lowest_offset);
        spectra.resize(blocks * width);
        quietness.resize(blocks * block_rows / rows_per_piece);
        const std::size_t below_zero =
            filter_bank::bins / 2 - bins_per_step * lowest_offset;
        for (std::size_t block = 0; block < blocks; ++block) {
            const auto rest = samples.from(block * block_hop);
            const auto input = forward.input();
            std::fill(std::copy_n(rest.begin(),
                                  std::min(rest.size(), input.size()),
                                  input.begin()),
                      input.end(),
                      0);
            const auto bins = forward.run();
            std::copy_n(
                bins.begin(),
                width - below_zero,
                std::copy(bins.end() - below_zero, bins.end(), &spectra[block * width]));
            follow_power(&quietness[block * block_rows / rows_per_piece]);
        }
    }

    void follow_power(float* out)
    {
        constexpr int window = fft_size / piece_size + 1;
        std::array<float, block_size / piece_size> energies;
        piece_energies(forward.input().data(), energies);
        const float usual = dsp::sum(energies) * window / float(energies.size());
        float sum = dsp::sum(span<const float>(energies).first(window - 1));
        for (int piece = 0; piece < block_rows / rows_per_piece; ++piece) {
            sum += energies[piece + window - 1];
            out[piece] = usual / std::max(sum, 0.01F * usual);
            sum -= energies[piece];
        }
    }

    std::array<std::array<response, 2>, roots> responses;
    dsp::fft forward{ block_size, dsp::fft::direction::forward };
    filter_bank bank;
    int rows = 0;
    std::size_t blocks = 0;
    int first_offset = 0;
    std::size_t width = 0;
    buffer<sample> spectra;
    buffer<float>
        quietness; ///< for each piece: the block's power over the filter's window's
    buffer<float> powers;        ///< of one block
    buffer<std::uint8_t> levels; ///< over the noise, for each row and lane
};

matched_search::matched_search(const numerology& spacing,
                               double max_clock_ppm,
                               double false_alarm_probability)
    : d_period_rows(
          dsp::round_to_int(usual_period_s * spacing.rate_hz() / samples_per_row)),
      d_max_clock_ppm(max_clock_ppm),
      d_probability(false_alarm_probability)
{
}

void matched_search::run(const dwell& input,
                         span<const int> offsets,
                         std::vector<pss_peak>& out)
{
    if (offsets.empty() || length(input.samples) < block_symbols * symbol_samples)
        return;
    auto& work = input.memory.get<workspace>();
    work.take(input.samples, offsets[0], offsets[offsets.size() - 1]);

    d_clock_ppm = input.expected_clock_ppm.value_or(0);
    d_clock_doubt_ppm =
        input.expected_clock_ppm ? known_clock_doubt_ppm : d_max_clock_ppm;
    d_thresholds.clear();
    for (int others = 0; others * d_period_rows < work.rows; ++others) {
        const double drifts = 1 + 1e-6 * d_clock_doubt_ppm * others * d_period_rows;
        d_thresholds.push_back(
            dsp::power_sum_threshold(others + 1, d_probability / drifts));
    }

    std::vector<filter> group;
    const auto search_group = [&] {
        correlate(work, group);
        pick_peaks(work, group, out);
        group.clear();
    };
    for (const int offset : offsets)
        for (int root = 0; root < roots; ++root) {
            if (length(group) == work.bank.lanes() ||
                (!group.empty() && offset - group.front().offset > widest_group_steps))
                search_group();
            group.push_back({ offset, root });
        }
    search_group();
}

void matched_search::correlate(workspace& work, span<const filter> filters) const
{
    const std::size_t lanes = work.bank.lanes();
    const int middle = (filters[0].offset + filters[filters.size() - 1].offset) / 2;
    for (int lane = 0; lane < work.bank.lanes(); ++lane) {
        response shifted{};
        if (lane < length(filters)) {
            const auto [offset, root] = filters[lane];
            const response& centred = work.responses[root][offset % 2 != 0 ? 1 : 0];
            const int cut = dsp::wrap((middle - offset) * bins_per_step, length(centred));
            std::rotate_copy(
                centred.begin(), centred.begin() + cut, centred.end(), shifted.begin());
        }
        work.bank.set_filter(lane, shifted.data());
    }

    work.powers.resize((filter_bank::rows + 1) * lanes);
    work.levels.resize(work.blocks * block_rows * lanes);
    std::array<float, filter_bank::rows> weights{};
    const std::size_t first_bin =
        std::size_t{ bins_per_step } * (middle - work.first_offset);
    for (std::size_t block = 0; block < work.blocks; ++block) {
        const sample* const slice = &work.spectra[block * work.width + first_bin];
        std::uint8_t* const levels = &work.levels[block * block_rows * lanes];
        const float noise = dsp::energy({ slice, filter_bank::bins }) / filter_bank::bins;
        if (!(noise > 1e-12F)) { // silence
            std::fill_n(levels, block_rows * lanes, 0);
            continue;
        }
        const float* quietness = &work.quietness[block * block_rows / rows_per_piece];
        for (int row = 0; row < block_rows; row += rows_per_piece)
            std::fill_n(
                &weights[row], rows_per_piece, units_per_level / noise * *quietness++);
        work.bank.powers(slice,
                         weights.data(),
                         work.powers.data(),
                         &work.powers[filter_bank::rows * lanes]);
        to_bytes({ work.powers.data(), block_rows * lanes }, levels);
    }
}

void matched_search::pick_peaks(const workspace& work,
                                span<const filter> filters,
                                std::vector<pss_peak>& out) const
{
    const int lanes = work.bank.lanes();
    const double least = std::min(d_thresholds[0], -std::log(seed_probability));
    const auto seed = static_cast<std::uint8_t>(std::lround(least * units_per_level));
    const span<const std::uint8_t> levels(work.levels.data(),
                                          std::size_t(work.rows - 1) * lanes);
    for (int at = next_at_least(levels, lanes, seed); at < length(levels);
         at = next_at_least(levels, at + 1, seed)) {
        if (work.levels[at - lanes] > levels[at] || work.levels[at + lanes] >= levels[at])
            continue;
        const int row = at / lanes;
        const auto [offset, root] = filters[at % lanes];
        const double level = float(levels[at]) / units_per_level;
        pss_peak peak{ samples_per_row * (row + delay_chips(offset)),
                       double(offset) / steps_per_subcarrier,
                       root,
                       level,
                       level / d_thresholds[0] };
        if (level < level_that_needs_no_sum)
            add_bursts(work, row, at % lanes, peak);
        if (peak.score >= 1)
            out.push_back(peak);
    }
}

void matched_search::add_bursts(const workspace& work,
                                int row,
                                int lane,
                                pss_peak& peak) const
{
    const int lanes = work.bank.lanes();
    const double rows_per_ppm = 1e-6 * d_period_rows;
    const int margin = 2 + static_cast<int>((std::abs(d_clock_ppm) + d_clock_doubt_ppm) *
                                            rows_per_ppm * length(d_thresholds));
    const int before = std::max(0, row - margin) / d_period_rows;
    const int after = std::max(0, work.rows - row - margin) / d_period_rows;
    const int furthest = std::max(before, after);
    if (furthest == 0)
        return;

    // A drift is the number of rows that it moves the furthest burst by.
    const auto drift_at = [&](double ppm) {
        return dsp::round_to_int(ppm * rows_per_ppm * furthest);
    };
    constexpr int one = 1 << 12;
    int best = 0;
    int best_drift = 0;
    const std::uint8_t* const own = &work.levels[row * lanes + lane];
    for (int drift = drift_at(d_clock_ppm - d_clock_doubt_ppm),
             last = drift_at(d_clock_ppm + d_clock_doubt_ppm);
         drift <= last;
         ++drift) {
        const std::int64_t step =
            std::int64_t{ one } * d_period_rows + one * drift / furthest;
        int sum = 0;
        for (int burst = -before; burst <= after; ++burst)
            sum += own[((burst * step + one / 2) >> 12) * lanes];
        if (sum > best) {
            best = sum;
            best_drift = drift;
        }
    }
    const double total = float(best) / units_per_level;
    if (const double score = total / d_thresholds[before + after]; score > peak.score) {
        peak.level = total / (before + after + 1);
        peak.score = score;
        peak.clock_ppm = best_drift / (rows_per_ppm * furthest);
    }
}

} // namespace gr::cellsync::nr
