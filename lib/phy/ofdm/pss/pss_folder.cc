// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/pss/pss_folder.h"

#include "core/shared_work.h"
#include "dsp/fft.h"
#include "dsp/maths.h"
#include "dsp/vectorised.h"

namespace gr::cellsync::ofdm {

namespace {

using bank = dsp::filter_bank;

constexpr int forward_size = pss_folder::forward_size;
constexpr int longest_hop = 416; // the filter wraps around after 427 lags
constexpr int widest_drift_lags = 75;
constexpr int groups_per_piece = 8;

// Quieter stretches, against the dwell's mean, hold only leakage.
constexpr float quietest_power = 1e-4F;

// The energy is taken over whole triples of samples, which are pairs of lags, from one
// before the filter to beyond its end: a burst that reached the filter alone would count
// hugely.
constexpr int window_triples = 45;

/// Makes the spectrum of a block, and the weights of its pairs of lags.
class block_analyser
{
public:
    /// Of the block that begins at `first`, with the lowest frequency first.
    void transform(span<const sample> samples, int first, sample* out)
    {
        const auto rest = samples.from(std::min(first, length(samples)));
        d_forward.run_centred(
            rest.size() < forward_size ? d_forward.padded(rest) : rest.data(), out);
    }

    /// One over the power of a bin, as it is about each pair of lags from sample `first`
    /// on; 0 where the filter leaves the samples.
    static void weigh(span<const sample> samples, int first, span<float> out)
    {
        const int from = std::max(0, first - 3);
        const int late = from == first - 3 ? 0 : 1; // at the very start
        const int count = std::clamp(
            (length(samples) - from) / 3 - window_triples + 1, 0, length(out) - late);
        if (count > 0)
            inverse_powers(&samples[from], out.part(late, count));
        std::fill(out.begin() + late + count, out.end(), 0);
        out[0] = out[late];
    }

    buffer<sample> spectra = buffer<sample>(std::size_t{ forward_size } * bank::lanes);

private:
    CELLSYNC_VECTORISED static void inverse_powers(const sample* samples, span<float> out)
    {
        // Summed as 9 times 5, since a running sum would not vectorise.
        constexpr int most = longest_hop / 2 + window_triples;
        std::array<float, std::size_t{ 3 } * most> ones;
        std::array<float, most> threes;
        std::array<float, most> fifteens;
        const std::size_t triples = out.size() + window_triples - 1;
        for (std::size_t n = 0; n < 3 * triples; ++n)
            ones[n] = dsp::power(samples[n]);
        for (std::size_t n = 0; n < triples; ++n)
            threes[n] = ones[3 * n] + ones[3 * n + 1] + ones[3 * n + 2];
        for (std::size_t n = 0; n + 4 < triples; ++n)
            fifteens[n] =
                threes[n] + threes[n + 1] + threes[n + 2] + threes[n + 3] + threes[n + 4];
        for (std::size_t n = 0; n < out.size(); ++n) {
            const float* const at = &fifteens[n];
            const float energy = ((at[0] + at[5]) + (at[10] + at[15])) +
                                 ((at[20] + at[25]) + (at[30] + at[35])) + at[40];
            out[n] = 3.0F * window_triples / forward_size /
                     (energy + quietest_power * fft_size);
        }
    }

    dsp::fft d_forward{ forward_size, dsp::fft::direction::forward };
};

} // namespace

pss_folder::filter pss_folder::filter_of(const buffer<sample>& waveform)
{
    dsp::fft forward(forward_size, dsp::fft::direction::forward);
    std::copy(waveform.begin(), waveform.end(), forward.input().begin());
    const auto bins = forward.run();
    std::array<sample, bank::bins> response;
    for (int n = 0; n < bank::bins; ++n)
        response[n] = std::conj(bins[dsp::wrap(n - bank::bins / 2, forward_size)]);
    return filter(response);
}

void pss_folder::load(span<const sample> samples, int period_samples, scratch& memory)
{
    const auto parts = [](int whole, int part) { return (whole + part - 1) / part; };
    d_period_samples = period_samples;
    d_period_lags = lags_in(period_samples);
    d_lags = 2 * (length(samples) / 3 - window_triples + 2);
    d_periods = parts(d_lags, d_period_lags);
    d_strip_blocks = parts(d_period_lags, bank::lanes * longest_hop);
    d_hop = 16 * parts(d_period_lags, 16 * bank::lanes * d_strip_blocks);

    const int groups = d_periods * d_strip_blocks;
    d_bank.reshape({ groups, forward_size, d_hop, 2 });
    share_out_runs(
        groups, groups_per_piece, memory, [&](int first, int end, scratch& own) {
            for (int group = first; group < end; ++group)
                load_group(samples, group, own);
        });
}

void pss_folder::load_group(span<const sample> samples, int group, scratch& memory)
{
    auto& analyser = memory.get<block_analyser>();
    std::array<std::array<float, longest_hop / 2>, bank::lanes> weights;
    std::array<const float*, bank::lanes> starts{};
    for (int lane = 0; lane < bank::lanes; ++lane) {
        const int lag = lane * strip_lags() + group % d_strip_blocks * d_hop;
        const int first = group / d_strip_blocks * d_period_samples + lag / 2 * 3;
        analyser.transform(
            samples, first, &analyser.spectra[std::size_t{ forward_size } * lane]);
        block_analyser::weigh(
            samples, first, span<float>(weights[lane]).first(d_hop / 2));
        starts[lane] = weights[lane].data();
    }
    d_bank.load(group, { analyser.spectra.data(), forward_size }, starts);
}

void pss_folder::plan_drifts(double max_clock_ppm, std::optional<double> known_clock_ppm)
{
    // Neighbouring lines part by one lag at the ends of the dwell.
    const double to_end_lags = (d_periods - 1) * d_period_lags / 2.0;
    const int each_side =
        std::min({ widest_drift_lags,
                   strip_lags() / 2,
                   dsp::round_to_int(max_clock_ppm * 1e-6 * to_end_lags) });
    const auto lags_late = [&](int line, int period) {
        const int from_middle = period - d_periods / 2;
        return line == 0
                   ? 0
                   : dsp::round_to_int(line / to_end_lags * from_middle * d_period_lags);
    };

    const int middle =
        dsp::round_to_int(known_clock_ppm.value_or(0) * 1e-6 * to_end_lags);
    const int reach = known_clock_ppm ? 1 : each_side;
    const int lowest = std::clamp(middle - reach, -each_side, each_side);
    const int highest = std::clamp(middle + reach, -each_side, each_side);
    // One more row, so that half frames use other sets of the cache.
    d_margin =
        std::min(strip_lags(), 1 + std::abs(lags_late(std::max(-lowest, highest), 0)));
    d_drifts_ppm.clear();
    d_lines.clear();
    for (int line = lowest; line <= highest; ++line) {
        d_drifts_ppm.push_back(line == 0 ? 0 : line / to_end_lags * 1e6);
        for (int period = 0; period < d_periods; ++period)
            d_lines.push_back(period * period_rows() + d_margin +
                              lags_late(line, period));
    }
}

double pss_folder::position(double lag) const
{
    const int middle_period = d_periods / 2;
    return middle_period * d_period_samples + lag * samples_per_lag;
}

} // namespace gr::cellsync::ofdm
