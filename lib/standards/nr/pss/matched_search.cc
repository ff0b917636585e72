// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pss/matched_search.h"

#include "core/shared_work.h"
#include "dsp/fft.h"
#include "dsp/filter_bank.h"
#include "dsp/kernels.h"
#include "dsp/piece_energies.h"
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
constexpr int group_rows = filter_bank::lanes * block_rows;
constexpr int groups_per_piece = 8;

constexpr int piece_size = 16; // the power of the input is followed in pieces this long
constexpr int rows_per_piece = piece_size / samples_per_row;

constexpr int pieces_per_block = block_size / piece_size; // in time, and of its spectrum

constexpr float silent_power = 1e-12F;
constexpr float least_slice_share = 1e-3F; // or rounding would pass for peaks

// Powers are kept as integers.
constexpr float units_per_level = 16;
constexpr int highest_units = chips * static_cast<int>(units_per_level);

// A sum of bursts is tried through peaks that noise makes this often. Of four that are
// just strong enough together, one nearly always is such a peak.
constexpr double seed_probability = 1e-3;
constexpr double level_that_needs_no_sum = 32;
constexpr double known_clock_doubt_ppm = 3;

/// The first index from `start` on whose value is at least `least`, or else the size.
CELLSYNC_VECTORISED int
next_at_least(span<const std::uint16_t> values, int start, std::uint16_t least)
{
    constexpr int chunk = 64;
    for (; start + chunk <= length(values); start += chunk) {
        std::uint16_t count = 0;
        std::uint16_t first = chunk;
        const std::uint16_t* const part = &values[start];
        for (; count < chunk; ++count)
            first =
                std::min<std::uint16_t>(first, count | (part[count] < least ? chunk : 0));
        if (first < chunk)
            return start + first;
    }
    while (start < length(values) && values[start] < least)
        ++start;
    return start;
}

/// At least the largest of `count` values, since it reads on to a multiple of 16.
CELLSYNC_VECTORISED int bound_of(const std::uint16_t* values, int count)
{
    std::uint16_t top = 0;
    for (const std::uint16_t* const end = values + count; values < end; values += 16)
#pragma omp simd reduction(max : top)
        for (int n = 0; n < 16; ++n)
            top = values[n] > top ? values[n] : top;
    return top;
}

double delay_chips(int offset) { return offset % 2 != 0 ? 0.5 : 0; }

const filter_bank::filter& filter_of(int root, int offset)
{
    static const auto filters = [] {
        std::vector<filter_bank::filter> made;
        dsp::fft analyser(filter_bank::bins, dsp::fft::direction::forward);
        std::array<sample, filter_bank::bins> bins;
        for (int index = 0; index < 2 * roots; ++index) {
            analyser.run_centred(
                analyser.padded(pss_waveform(index / 2, chips, delay_chips(index))),
                bins.data());
            for (sample& bin : bins)
                bin = std::conj(bin);
            made.emplace_back(bins);
        }
        return made;
    }();
    return filters[2 * root + dsp::wrap(offset, 2)];
}

/// Of a block's spectrum, from its lowest frequency up.
int first_bin_of(int offset)
{
    return (block_size - filter_bank::bins) / 2 + bins_per_step * offset;
}

using block_energies = std::array<float, pieces_per_block>;

/// For each piece of a block's rows: its power over that in the filter's window there.
void follow_power(const sample* block, float gain, span<float> out)
{
    constexpr int window = fft_size / piece_size + 1;
    block_energies energies;
    dsp::piece_energies(block, piece_size, energies);
    const float usual = dsp::sum(energies) * window / float(energies.size());
    std::fill(out.begin(), out.end(), 0);
    for (int first = 0; first < window; ++first)
        for (std::size_t piece = 0; piece < out.size(); ++piece)
            out[piece] += energies[first + piece];
    for (float& each : out)
        each = gain * usual / std::max(each, 0.01F * usual + 1e-20F);
}

/// What each thread works in.
struct matched_room {
    dsp::fft forward{ block_size, dsp::fft::direction::forward };
    buffer<sample> spectra =
        buffer<sample>(std::size_t{ block_size } * filter_bank::lanes);
    buffer<filter_bank::row> powers = buffer<filter_bank::row>(block_rows);
    buffer<std::uint16_t> levels;
};

} // namespace

/// As much of each block's spectrum as the offsets need.
class matched_search::spectra
{
public:
    void take(const dwell& input, int lowest_offset, int highest_offset)
    {
        d_rows = (length(input.samples) - fft_size) / samples_per_row + 1;
        d_groups = (d_rows + group_rows - 1) / group_rows;
        d_first_piece = first_bin_of(lowest_offset) / piece_size;
        d_slices = (first_bin_of(highest_offset) + piece_size - 1) / piece_size + 1 -
                   d_first_piece;
        d_bank.reshape({ d_groups, pieces() * piece_size, block_rows, rows_per_piece });
        d_gains.resize(static_cast<std::size_t>(d_groups) * d_slices);
        share_out_runs(d_groups,
                       groups_per_piece,
                       input.memory,
                       [&](int first, int end, scratch& own) {
                           for (int group = first; group < end; ++group)
                               load(input.samples, group, own.get<matched_room>());
                       });
    }

    int rows() const { return d_rows; }

    /// They last until this thread's next call. Some more may be read beyond them.
    span<const std::uint16_t> levels(filter tried, scratch& memory) const
    {
        auto& room = memory.get<matched_room>();
        room.levels.resize(
            std::max(room.levels.size(), std::size_t{ group_rows } * (d_groups + 1)));
        const int first_bin = first_bin_of(tried.offset) - d_first_piece * piece_size;
        const int slice = (first_bin + piece_size / 2) / piece_size;
        for (int group = 0; group < d_groups; ++group) {
            d_bank.powers(group,
                          first_bin,
                          filter_of(tried.root, tried.offset),
                          d_gains[group * d_slices + slice],
                          highest_units,
                          room.powers.data(),
                          memory);
            filter_bank::unzip(room.powers,
                               &room.levels[std::size_t{ group_rows } * group]);
        }
        return span<const std::uint16_t>(room.levels).first(d_rows);
    }

private:
    static constexpr int slice_pieces = filter_bank::bins / piece_size;

    int pieces() const { return slice_pieces + d_slices - 1; }

    void load(span<const sample> samples, int group, matched_room& room)
    {
        std::array<std::array<float, block_rows / rows_per_piece>, filter_bank::lanes>
            weights;
        std::array<const float*, filter_bank::lanes> starts{};
        const std::ptrdiff_t first_bin = std::ptrdiff_t{ d_first_piece } * piece_size;
        for (int lane = 0; lane < filter_bank::lanes; ++lane) {
            const auto rest = samples.from(std::min(
                length(samples), (group * filter_bank::lanes + lane) * block_hop));
            const sample* const block =
                rest.size() < block_size ? room.forward.padded(rest) : rest.data();
            sample* const bins = &room.spectra[std::size_t{ block_size } * lane];
            room.forward.run_centred(block, bins);

            // The weights go by all bins that are kept, and the gains by a filter's own.
            block_energies all;
            const auto energies = span<float>(all).first(pieces());
            dsp::piece_energies(bins + first_bin, piece_size, energies);
            const float noise = dsp::sum(energies) / float(pieces() * piece_size);
            for (int slice = 0; slice < d_slices; ++slice) {
                const float own =
                    dsp::sum(energies.part(slice, slice_pieces)) / filter_bank::bins;
                d_gains[group * d_slices + slice][lane] =
                    own > silent_power ? units_per_level * noise /
                                             std::max(own, least_slice_share * noise)
                                       : 0;
            }
            follow_power(block, noise > silent_power ? 1 / noise : 0, weights[lane]);
            starts[lane] = weights[lane].data();
        }
        d_bank.load(group, { room.spectra.data() + first_bin, block_size }, starts);
    }

    filter_bank d_bank;
    int d_rows = 0;
    int d_groups = 0;
    int d_first_piece = 0; ///< of the bins that are kept
    int d_slices = 0;      ///< a filter's bins, in steps of a piece
    std::vector<filter_bank::lane_gains> d_gains; ///< by group and slice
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
    auto& held = input.memory.get<spectra>();
    held.take(input, offsets[0], offsets[offsets.size() - 1]);

    d_clock_ppm = input.expected_clock_ppm.value_or(0);
    d_clock_doubt_ppm =
        input.expected_clock_ppm ? known_clock_doubt_ppm : d_max_clock_ppm;
    d_thresholds.clear();
    for (int others = 0; others * d_period_rows < held.rows(); ++others) {
        const double drifts = 1 + 1e-6 * d_clock_doubt_ppm * others * d_period_rows;
        d_thresholds.push_back(
            dsp::power_sum_threshold(others + 1, d_probability / drifts));
    }

    std::vector<std::vector<pss_peak>> found(offsets.size());
    share_out(length(offsets), input.memory, [&](int index, scratch& own) {
        for (int root = 0; root < roots; ++root) {
            const filter tried{ offsets[index], root };
            pick_peaks(held.levels(tried, own), tried, found[index]);
        }
    });
    for (const std::vector<pss_peak>& each : found)
        out.insert(out.end(), each.begin(), each.end());
}

void matched_search::pick_peaks(span<const std::uint16_t> levels,
                                filter tried,
                                std::vector<pss_peak>& out) const
{
    const double least = std::min(d_thresholds[0], -std::log(seed_probability));
    const auto seed = static_cast<std::uint16_t>(std::lround(least * units_per_level));
    const auto inner = levels.first(levels.size() - 1);
    for (int row = next_at_least(inner, 1, seed); row < length(inner);
         row = next_at_least(inner, row + 1, seed)) {
        if (levels[row - 1] > levels[row] || levels[row + 1] >= levels[row])
            continue;
        const double level = float(levels[row]) / units_per_level;
        pss_peak peak{ samples_per_row * (row + delay_chips(tried.offset)),
                       double(tried.offset) / steps_per_subcarrier,
                       tried.root,
                       level,
                       level / d_thresholds[0] };
        if (level < level_that_needs_no_sum)
            add_bursts(levels, row, peak);
        if (peak.score >= 1)
            out.push_back(peak);
    }
}

void matched_search::add_bursts(span<const std::uint16_t> levels,
                                int row,
                                pss_peak& peak) const
{
    const double rows_per_ppm = 1e-6 * d_period_rows;
    const int margin = 2 + static_cast<int>((std::abs(d_clock_ppm) + d_clock_doubt_ppm) *
                                            rows_per_ppm * length(d_thresholds));
    const int before = std::max(0, row - margin) / d_period_rows;
    const int after = std::max(0, length(levels) - row - margin) / d_period_rows;
    const int furthest = std::max(before, after);
    if (furthest == 0)
        return;

    // A drift is the number of rows that it moves the furthest burst by.
    const auto drift_at = [&](double ppm) {
        return dsp::round_to_int(ppm * rows_per_ppm * furthest);
    };
    const int lowest = drift_at(d_clock_ppm - d_clock_doubt_ppm);
    const int highest = drift_at(d_clock_ppm + d_clock_doubt_ppm);
    const float share = 1 / float(furthest);
    const auto at = [&](int burst, int drift) {
        constexpr int bias = 1 << 12; // so that truncation rounds
        const int later =
            static_cast<int>(float(burst * drift) * share + (bias + 0.5F)) - bias;
        return &levels[row + burst * d_period_rows + later];
    };

    // The best of each burst, on whatever line, is seldom enough.
    int bound = levels[row];
    for (int burst = -before; burst <= after; ++burst)
        if (burst != 0) {
            const std::uint16_t* const first = at(burst, burst < 0 ? highest : lowest);
            bound += bound_of(
                first,
                static_cast<int>(at(burst, burst < 0 ? lowest : highest) - first) + 1);
        }
    if (bound < units_per_level * d_thresholds[before + after])
        return;

    int best = 0;
    int best_drift = 0;
    for (int drift = lowest; drift <= highest; ++drift) {
        int sum = 0;
        for (int burst = -before; burst <= after; ++burst)
            sum += *at(burst, drift);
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
