// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ofdm/findings.h"
#include "phy/ofdm/symbol_codec.h"
#include "standards/schemes/codes/code_matcher.h"

#include <gr_cellsync/ofdm_defaults.h>

namespace gr::cellsync::schemes {

/// Reads a cell's group and frame position from the two codes of its S-SCH, by inverse
/// FFT.
///
/// It also settles what the timing stage left open: the whole subcarriers of the offset,
/// and after timing by the prefix, which symbol is the S-SCH.
///
/// Findings: `cell_number` is of the codebook's row and the P-SCH number.
class code_detector : public later_stage<ofdm::symbol_timing, ofdm::frame_timing>
{
public:
    struct config {
        /// Of one dwell's timings giving any cell. The pilots check what passes.
        double false_alarm_probability =
            defaults::gcl_code_detector::false_alarm_probability;
    };

    /// Throws std::invalid_argument for a scheme that is the pair detector's.
    code_detector(const scheme& design,
                  const stage_options& options,
                  const config& settings);

    const char* name() const override { return "codes"; }
    void process(const dwell& input,
                 span<const ofdm::symbol_timing> in,
                 std::vector<ofdm::frame_timing>& out) override;

    /// The best finding's score for each row, with its frame positions side by side.
    span<const float> metric() const override { return d_metric; }

private:
    /// One whose `position` is that of an S-SCH.
    using hypothesis = ofdm::symbol_timing;

    void propose(const ofdm::symbol_timing& timing);
    void shortlist(const dwell& input);
    void read(const dwell& input, const hypothesis& tried);
    void detect(const dwell& input, const hypothesis& tried, double count);
    double frame_start(const hypothesis& tried, int block) const;
    double samples_apart(const finding& a, const finding& b) const;
    bool same_timing(const finding& a, const finding& b) const;

    scheme d_design;
    sampling d_grid;
    ofdm::expectation d_expected;
    double d_max_offset_hz;
    double d_false_alarm_probability;
    ofdm::symbol_codec d_codec;
    double d_tuned_hz = 0;
    code_matcher d_matcher;
    std::vector<hypothesis> d_hypotheses;
    std::vector<int> d_first_blocks;
    std::vector<double> d_positions; ///< of the symbols that the matcher holds
    std::vector<double> d_delays;    ///< of a cell in each
    std::vector<ofdm::frame_timing> d_found;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::schemes
