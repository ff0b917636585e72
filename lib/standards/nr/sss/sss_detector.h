// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/nr/findings.h"
#include "standards/nr/receiver/path_fit.h"
#include "standards/nr/receiver/symbol_reader.h"
#include "standards/nr/sss/sss_matcher.h"

#include <gr_cellsync/nr_defaults.h>

namespace gr::cellsync::nr {

/// Gives each PSS its PCI. The SSS of a strong cell is then subtracted, and every root is
/// tried on the rest: the cells of a network send their blocks at the same time, and the
/// PSS of the weaker ones cannot be seen.
class sss_detector : public later_stage<block_candidate, block_candidate>
{
public:
    struct config {
        int scs_khz = defaults::nr::scs_khz;
        /// That a PSS which is noise gets a PCI.
        double false_alarm_probability =
            defaults::nr_sss_detector::false_alarm_probability;
    };

    explicit sss_detector(const config& settings);

    const char* name() const override { return "sss"; }
    void process(const dwell& input,
                 span<const block_candidate> in,
                 std::vector<block_candidate>& out) override;

    /// The score of each group, for the best PSS.
    span<const float> metric() const override { return d_metric; }

private:
    using sss_values = std::array<sample, sync_length>;

    sss_values read(const dwell& input, double block_position, double offset_hz);
    double threshold(int blocks);
    bool blocks_repeat() const;
    void find_weaker(const dwell& input,
                     block_candidate strong,
                     std::vector<block_candidate>& out);
    /// Returns what it has subtracted.
    sss_values subtract(int pci, double delay, sss_values& seen);

    numerology d_spacing;
    double d_probability;
    std::vector<double> d_thresholds; ///< by the number of blocks, less one
    std::vector<sss_values> d_blocks; ///< of the candidate at hand
    symbol_reader d_reader;
    path_fit d_fit;
    sss_matcher d_matcher;
    std::array<float, groups> d_metric{};
};

} // namespace gr::cellsync::nr
