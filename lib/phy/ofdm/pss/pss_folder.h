// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "dsp/filter_bank.h"
#include "phy/ofdm/sync_format.h"

#include <optional>

namespace gr::cellsync::ofdm {

/// Correlates a dwell with P-SCH symbols at many carrier offsets, and folds the power
/// onto one half frame.
///
/// The dwell is transformed once; an offset is then a shift of the filter by whole bins.
/// The output has 2/3 of the rate, and its samples are "lags". The power is divided by
/// the input's at that instant, so that bursts count no more than noise, and summed over
/// the half frames along every line of drift. Its buffers are large, so it is kept
/// in scratch memory.
class pss_folder
{
public:
    static constexpr int forward_size = 768;
    static constexpr double samples_per_lag = 1.5; // it costs 0.6 dB on average

    /// The filters of one batch fit the output's band while their shifts span no more.
    static constexpr int widest_batch_bins = 164;

    struct hypothesis {
        int primary;
        int shift_bins;
    };

    /// The matched filter of a P-SCH, over forward_size bins from the lowest frequency
    /// up.
    static buffer<sample> response_of(const buffer<sample>& waveform);

    /// `samples` must be longer than a symbol. With a known clock error, only the drifts
    /// next to it are tried.
    void load(span<const sample> samples,
              int period_samples,
              double max_clock_ppm,
              std::optional<double> known_clock_ppm);

    /// Rounded up.
    static int lags_in(int samples) { return (2 * samples + 2) / 3; }

    /// The most hypotheses in a batch.
    int widest_batch() const { return d_wide_bank.lanes(); }

    /// Up to so many are quicker one by one.
    int widest_split_batch() const { return widest_batch() / 4; }

    /// Folds the whole dwell, or if `briefly` only its middle frame.
    void fold(span<const buffer<sample>> responses,
              span<const hypothesis> batch,
              bool briefly);

    // The results of the last fold. One lag beyond either end may be read too.

    /// The best sum over the lines of drift, where noise gives 1 per half frame.
    float sum(int lane, int lag) const { return raw_sum(lane, lag) * d_scales[lane]; }
    /// How many half frames the first whole_lags() sum; the later ones have one fewer.
    int half_frames() const { return d_end_period - d_first_period; }
    int whole_lags() const;
    double drift_ppm(int lane, int lag) const;

    /// The largest sum() of each lag, of a half frame.
    void best_sums(span<float> out) const;

    /// Where a lag lies in the dwell's middle half frame, in samples.
    double position(double lag) const;

private:
    int lanes() const { return d_bank->lanes(); }
    float raw_sum(int lane, int lag) const
    {
        return d_folded[(lag + 1) * lanes() + lane];
    }
    void plan_drifts(double max_clock_ppm, std::optional<double> known_clock_ppm);
    const sample* block_at(span<const sample> samples, int first);
    void weigh(span<const sample> samples);
    int first_lag_of(int period) const { return (2 * period * d_period_samples + 1) / 3; }
    int lags_into_period(int chunk) const { return chunk * d_hop - d_margin; }

    dsp::fft d_forward{ forward_size, dsp::fft::direction::forward };
    dsp::filter_bank d_wide_bank;
    dsp::filter_bank d_single_bank{ 1 };
    dsp::filter_bank* d_bank = &d_wide_bank; ///< of the last fold

    int d_period_samples = 0; ///< of a half frame
    int d_period_lags = 0;
    int d_lags = 0;
    int d_periods = 0; ///< half frames
    int d_margin = 0;  ///< lags at both ends of a block, for the drift
    int d_hop = 0;
    int d_chunks = 0; ///< blocks per half frame
    std::vector<double> d_drifts_ppm;
    std::vector<int> d_lines; ///< per drift, the row at which each half frame starts

    int d_first_period = 0; ///< of the last fold
    int d_end_period = 0;
    bool d_brief = false;

    buffer<sample> d_spectra; ///< by chunk, then half frame
    buffer<float> d_weights;  ///< per lag from -d_margin; 0 outside the dwell
    buffer<float> d_powers;   ///< of one chunk
    buffer<float> d_folded;
    buffer<float> d_scales;
};

} // namespace gr::cellsync::ofdm
