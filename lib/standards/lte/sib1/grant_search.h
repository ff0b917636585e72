// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/control_coding.h"
#include "standards/lte/sib1/grant.h"
#include "standards/lte/sib1/pdcch.h"
#include "standards/lte/sib1/subframe_receiver.h"

#include <deque>

namespace gr::cellsync::lte {

/// Finds one cell's grants for SIB1 in the common search space, for every control region
/// that PCFICH leaves possible. It accepts nothing that is not for the SI-RNTI.
///
/// The grant is the weak link, since it is sent once where the block is sent over and
/// over. So one that does not decode is decoded from its sum with those of earlier
/// subframes, and looked for among the grants that the cell has sent before.
class grant_search
{
public:
    struct result {
        control_message message;
        grant given;
        double score; ///< its correlation, in standard deviations of noise
    };

    /// The receiver has the cell selected, in SIB1's subframe of frame `sfn`. Pass
    /// `is_new` as false for a second look at a subframe.
    std::optional<result> find(subframe_receiver& receiver, int sfn, bool is_new);

    /// Grows whenever a grant is decoded that was not familiar.
    int lessons() const { return d_lessons; }

private:
    /// One candidate, read as one format.
    struct reading {
        control_region region;
        cce_run place;
        buffer<float> circular; ///< the soft bits, summed into the circular buffer
        double energy;          ///< before that

        double score(const bit_vector& codeword) const;
    };
    struct familiar_grant {
        bit_vector dci;
        bit_vector codeword;
    };

    std::vector<control_region> likely_regions(subframe_receiver& receiver) const;
    void read_candidates(subframe_receiver& receiver, const control_region& region);
    std::optional<bit_vector> decode(span<const float> circular);
    void decode_sums(int sfn);
    void learn(bit_vector dci);
    std::optional<result> best_familiar(int sfn) const;

    cell_format d_cell;
    dsp::convolutional_code d_code = make_control_code();
    std::vector<reading> d_readings;
    std::map<std::array<int, 6>, buffer<float>> d_sums; ///< by all that a reading assumes
    std::deque<familiar_grant> d_familiar;
    int d_lessons = 0;
};

} // namespace gr::cellsync::lte
