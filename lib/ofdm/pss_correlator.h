// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "dsp/fft.h"
#include "ofdm/sync_format.h"

namespace gr::cellsync::ofdm {

/// Finds P-SCH symbols: their number, their timing, and roughly the offset and the drift.
///
/// The dwell is transformed once. A carrier offset is then a shift by whole bins, and
/// each pair of offset and P-SCH costs one inverse FFT per block, at 2/3 of the rate. The
/// correlation power is divided by the input's power at that instant, so that bursts
/// count no more than noise, and summed over the half frames along every line of drift.
///
/// Findings: `code` is the P-SCH number, `position` the P-SCH nearest the dwell's middle.
/// A Zadoff-Chu sequence also peaks at whole subcarriers beside its true offset; the next
/// stage sorts that out.
class pss_correlator : public stage
{
public:
    /// The shifts stay inside the forward transform up to here.
    static constexpr double widest_offset_hz = 300e3;

    struct config {
        double max_offset_hz = 150e3;
        double max_clock_ppm = default_max_clock_ppm;
        /// Of one timing, offset, drift and P-SCH number.
        double false_alarm_probability = 4e-6;
    };

    pss_correlator(const sync_format& format, const config& settings);

    const char* name() const override { return "pss"; }
    void process(const dwell& input,
                 span<const finding> in,
                 std::vector<finding>& out) override;

    /// For each sample of a half frame, counted from the start of the stream, the best
    /// score.
    span<const float> metric() const override { return d_metric; }

private:
    struct workspace;

    void transform(span<const sample> samples, workspace& work);
    void plan_drifts(int periods);
    float correlate(int primary, int shift_bins, workspace& work);
    void collect_peaks(const float* power, float threshold, finding hypothesis);
    void keep_distinct(std::vector<finding>& out);
    void draw_metric(const dwell& input);

    config d_config;
    std::vector<buffer<sample>> d_filters; ///< by P-SCH number, lowest frequency first
    std::vector<int> d_shifts_bins;
    dsp::fft d_forward;
    dsp::fft d_inverse;

    int d_periods = 0;
    double d_threshold = 0;
    std::vector<double> d_drifts_ppm;
    std::vector<int> d_drift_offsets; ///< per drift, where each half frame starts
    buffer<float> d_folded;
    buffer<float> d_best_scores;
    buffer<float> d_metric;
    std::vector<finding> d_peaks;
};

} // namespace gr::cellsync::ofdm
