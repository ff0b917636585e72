// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/pss/pss_fold.h"

#include "dsp/maths.h"

namespace gr::cellsync::ofdm {

namespace {

constexpr int strips = dsp::filter_bank::lanes;
constexpr int spare_bins = (pss_folder::forward_size - dsp::filter_bank::bins) / 2;

// Powers are integers, and their sum over the half frames has 16 bits.
constexpr int largest_sum = 65535;
constexpr float least_mean_power = 2; // under it, rounding would cost depth

} // namespace

void pss_fold::fold(const pss_folder& folder,
                    const pss_folder::filter& matched,
                    int shift_bins,
                    bool briefly,
                    scratch& memory)
{
    const int periods = folder.d_periods;
    const bool is_brief = briefly && periods > 2;
    d_folder = &folder;
    d_first_period = is_brief ? periods / 2 - 1 : 0;
    d_end_period = is_brief ? periods / 2 + 1 : periods;
    d_first_line = is_brief ? length(folder.d_drifts_ppm) / 2 : 0;
    d_lines = folder.d_lines;
    if (is_brief)
        d_lines = d_lines.part(d_first_line * periods + d_first_period, half_frames());

    // White noise gives 1 before the gain, and the P-SCH alone fft_size. When most of the
    // input lies outside the filter's band, it all gives less.
    const int first_bin = spare_bins + std::clamp(shift_bins, -spare_bins, spare_bins);
    const float gain = std::max(2 * least_mean_power,
                                float(largest_sum) / fft_size / float(half_frames()));
    float mean = correlate(matched, first_bin, gain, memory);
    if (mean < least_mean_power && mean > 1e-9F)
        mean = correlate(matched, first_bin, gain * gain / mean, memory);
    d_scale = mean > 1e-9F ? 1 / mean : 0;

    fill_margins();
    d_folded.resize(folder.strip_lags());
    d_sums.resize(d_folded.size() * strips);
    dsp::filter_bank::best_sums(d_powers.data(), d_lines, half_frames(), d_folded);
    dsp::filter_bank::unzip(d_folded, d_sums.data());
}

/// Returns the mean power.
float pss_fold::correlate(const pss_folder::filter& matched,
                          int first_bin,
                          float gain,
                          scratch& memory)
{
    const pss_folder& folder = *d_folder;
    d_powers.resize(std::max<std::size_t>(
        d_powers.size(), std::size_t{ 1 } * folder.d_periods * folder.period_rows()));
    dsp::filter_bank::lane_gains gains;
    gains.fill(gain);
    float total = 0;
    int lags = 0;
    for (int period = d_first_period; period < d_end_period; ++period) {
        row* out = &d_powers[period * folder.period_rows() + folder.d_margin];
        for (int block = 0; block < folder.d_strip_blocks; ++block, out += folder.d_hop)
            total += folder.d_bank.powers(period * folder.d_strip_blocks + block,
                                          first_bin,
                                          matched,
                                          gains,
                                          largest_sum / half_frames(),
                                          out,
                                          memory);
        lags += std::min(strips * folder.strip_lags(),
                         folder.d_lags - folder.first_lag_of(period));
    }
    return total / static_cast<float>(lags);
}

/// The margins of a strip are the ends of its neighbours.
void pss_fold::fill_margins()
{
    const int strip = d_folder->strip_lags();
    const int margin = d_folder->d_margin;
    for (int period = d_first_period; period < d_end_period; ++period) {
        row* const rows = &d_powers[period * d_folder->period_rows() + margin];
        for (int n = 0; n < margin; ++n) {
            auto& before = rows[-1 - n].lane;
            std::copy_n(rows[strip - 1 - n].lane.begin(), strips - 1, before.begin() + 1);
            before.front() = power_at(period - 1, d_folder->d_period_lags - 1 - n);
            auto& after = rows[strip + n].lane;
            std::copy_n(rows[n].lane.begin() + 1, strips - 1, after.begin());
            after.back() =
                power_at(period + 1, strips * strip + n - d_folder->d_period_lags);
        }
    }
}

/// 0 where none was made.
std::uint16_t pss_fold::power_at(int period, int lag) const
{
    const int strip = d_folder->strip_lags();
    if (period < d_first_period || period >= d_end_period || lag < 0 ||
        lag >= strips * strip)
        return 0;
    return d_powers[period * d_folder->period_rows() + d_folder->d_margin + lag % strip]
        .lane[lag / strip];
}

span<const std::uint16_t> pss_fold::sums() const
{
    return span<const std::uint16_t>(d_sums).first(d_folder->d_period_lags);
}

int pss_fold::whole_lags() const
{
    return std::min(d_folder->d_period_lags,
                    d_folder->d_lags - d_folder->first_lag_of(d_end_period - 1));
}

double pss_fold::drift_ppm(int lag) const
{
    const row* const rows = &d_powers[lag % d_folder->strip_lags()];
    const int lane = lag / d_folder->strip_lags();
    int line = d_first_line;
    for (const int* offset = d_lines.begin(); offset + half_frames() < d_lines.end();
         ++line) {
        int sum = 0;
        for (int term = 0; term < half_frames(); ++term)
            sum += rows[*offset++].lane[lane];
        if (sum == d_sums[lag])
            break;
    }
    return d_folder->d_drifts_ppm[line];
}

} // namespace gr::cellsync::ofdm
