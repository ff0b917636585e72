// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/filter_bank.h"
#include "phy/ofdm/sync_format.h"

#include <optional>

namespace gr::cellsync::ofdm {

/// Correlates a dwell with P-SCH symbols at many carrier offsets, and folds the power
/// onto one half frame.
///
/// The dwell is transformed once; an offset is then a shift by whole bins. The output has
/// 2/3 of the rate, and its samples are "lags". The power is divided by the input's at
/// that instant, so that bursts count no more than noise, and summed over the half frames
/// along every line of drift. Each half frame is cut into 16 "strips", one for each lane
/// of the filter bank. This class holds the dwell, and a pss_fold each result. Its
/// buffers are large, so it is kept in scratch memory.
class pss_folder
{
public:
    static constexpr int forward_size = 768;
    static constexpr double samples_per_lag = 1.5; // it costs 0.6 dB on average

    using filter = dsp::filter_bank::filter;
    static filter filter_of(const buffer<sample>& waveform);

    /// Rounded up.
    static int lags_in(int samples) { return (2 * samples + 2) / 3; }

    /// `samples` must be longer than a symbol.
    void load(span<const sample> samples, int period_samples, scratch& memory);

    /// With a known clock error, only the drifts next to it are tried.
    void plan_drifts(double max_clock_ppm, std::optional<double> known_clock_ppm);

    /// Where a lag lies in the dwell's middle half frame, in samples.
    double position(double lag) const;

private:
    friend class pss_fold;

    void load_group(span<const sample> samples, int group, scratch& memory);
    int first_lag_of(int period) const { return (2 * period * d_period_samples + 1) / 3; }
    int strip_lags() const { return d_strip_blocks * d_hop; }
    int period_rows() const { return strip_lags() + 2 * d_margin; }

    dsp::filter_bank d_bank; ///< its groups go by half frame, then along the strips

    int d_period_samples = 0; ///< of a half frame
    int d_period_lags = 0;
    int d_lags = 0;
    int d_periods = 0; ///< half frames
    int d_strip_blocks = 0;
    int d_hop = 0;    ///< lags from block to block
    int d_margin = 0; ///< lags beyond both ends of a strip, for the drift
    std::vector<double> d_drifts_ppm;
    std::vector<int> d_lines; ///< per drift, the row at which each half frame starts
};

} // namespace gr::cellsync::ofdm
