// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ofdm/findings.h"
#include "standards/schemes/wanted_cells.h"

#include <gr_cellsync/ofdm_defaults.h>

namespace gr::cellsync::schemes {

/// Finds timing and frequency without a P-SCH, by correlating the input with itself: half
/// a symbol later where nulls make the halves of the S-SCH equal, or a whole symbol later
/// for the prefix. The products are summed over all the blocks, or symbols, of the dwell.
///
/// Findings: `position` is an S-SCH, or any symbol, near the dwell's middle. `offset_hz`
/// is known only modulo the rate over that lag.
class timing_correlator : public first_stage<ofdm::symbol_timing>
{
public:
    struct config {
        /// Of noise giving a finding in one dwell. The codes check what passes, so it is
        /// high.
        double false_alarm_probability =
            defaults::gcl_timing_correlator::false_alarm_probability;
    };

    /// Throws std::invalid_argument for a scheme that is timed by a P-SCH.
    timing_correlator(const scheme& design,
                      const stage_options& options,
                      const config& settings);

    /// In samples.
    static int lag_of(const scheme& design)
    {
        return design.grid().fft_size() / (design.timing == timing_kind::halves ? 2 : 1);
    }

    int lag() const { return d_lag; }

    /// How many products are summed, with one of the scheme's prefixes.
    int window(int prefix_index = 0) const
    {
        return d_design.slot(prefix_index).prefix() + d_grid.fft_size() - d_lag;
    }

    const char* name() const override { return "timing"; }
    void process(const dwell& input, std::vector<ofdm::symbol_timing>& out) override;

    /// For each sample of a block, or of a slot, counted from the start of the stream,
    /// the score of a prefix that begins there.
    span<const float> metric() const override { return d_metric; }

private:
    void fold(span<const sample> samples, int first);
    void sum_windows(int window, int repeats);
    void collect_peaks(const dwell& input,
                       int layout,
                       double coherence,
                       std::vector<ofdm::symbol_timing>& out);

    scheme d_design;
    sampling d_grid;
    ofdm::expectation d_expected;
    double d_false_alarm_probability;
    int d_lag;
    int d_period;
    std::int64_t d_dwells = 0;
    std::vector<float> d_filter;
    buffer<sample> d_products; ///< summed over the periods
    buffer<float> d_powers;    ///< of the products, likewise
    buffer<sample> d_sums;     ///< by the start of the window
    buffer<float> d_variances; ///< likewise
    buffer<float> d_scores;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::schemes
