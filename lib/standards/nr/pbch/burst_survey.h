// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/pbch/block_reader.h"

namespace gr::cellsync::nr {

/// Powers are those of one element, in the dwell's units.
struct heard_block : known_block {
    int half_frame = 0;      ///< counted from the anchor's
    double score = 0;        ///< over the threshold
    double timing_error = 0; ///< in samples
    double rsrp = 0;
    double noise = 0; ///< with other cells
    double rssi = 0;
};

/// What is known of a cell's timing: one block, which need not lie in the dwell.
struct survey_anchor : known_block {
    double clock_doubt_ppm = 0; ///< of the place's stretch
    bool knows_candidates = false;
    bool knows_case = false;
};

/// Finds and measures all blocks of a cell in a dwell. With the MIB known, each of their
/// elements is a pilot, so that beams far too weak to be decoded are heard.
class burst_survey
{
public:
    /// The probability is that of a block where there is none.
    burst_survey(block_reader& reader,
                 const survey_anchor& anchor,
                 double false_alarm_probability);

    /// In no order. They all have the anchor's offset, step and pattern.
    const std::vector<heard_block>& blocks() const { return d_blocks; }

    /// With what the blocks have added to it.
    const survey_anchor& anchor() const { return d_anchor; }
    double offset_error_hz() const;

private:
    double position_of(int half_frame, int index, const burst_pattern& pattern) const;
    std::optional<heard_block>
    probe(int half_frame, int index, const burst_pattern& pattern);
    std::optional<heard_block> probe_own_beam(int half_frame);
    void follow_own_beam();
    std::vector<heard_block> other_beams(const burst_pattern& pattern,
                                         bool where_cases_differ);
    void add_other_beams();
    void correct_frequency();

    block_reader* d_reader;
    survey_anchor d_anchor;
    double d_probability;
    std::vector<int> d_bursts; ///< the half-frames that may hold one
    std::vector<heard_block> d_blocks;
    leakage_meter d_leakage;
    sample d_two_steps = 0; ///< its phase is twice the error of the step
    double d_offset_weight = 0;
};

} // namespace gr::cellsync::nr
