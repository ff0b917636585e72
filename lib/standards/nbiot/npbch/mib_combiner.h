// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nbiot/npbch/npbch.h"
#include "standards/nbiot/pilots/channel.h"

namespace gr::cellsync::nbiot {

/// Adds up one cell's NPBCH over the 64 frames that carry a MIB-NB, however many dwells
/// they span. It keeps a sum for each place at which those may begin, each number of
/// ports, and with and without the rotation.
class mib_combiner
{
public:
    struct result {
        npbch::content sent;
        mib fields;
        std::int64_t lead; ///< of a frame's number over its count
    };

    mib_combiner(int id, double false_alarm_probability);

    /// Adds a frame's subframe, which is `subframe` to the channel. `count` rises with
    /// the frames, and modulo nsss_period is their number; one that was added is passed
    /// over.
    void add(std::int64_t count, const subframe_grid& grid, channel& paths, int subframe);

    /// Tries the sums that have grown.
    std::optional<result> decode();

    /// Of the last frame, as if it had the rotation and two ports.
    span<const float> soft_bits() const { return d_soft_bits; }

private:
    static constexpr int forms = 2 * most_ports;

    /// For the frames whose count plus 8 `lead` is their number, modulo 64.
    struct alignment {
        std::int64_t period = 0;
        bool has_grown = false;
        std::array<npbch::soft_block, forms> sums{};
    };

    void decode(int lead);

    npbch d_npbch;
    double d_false_alarm_probability;
    std::int64_t d_next_count = 0;
    std::array<alignment, npbch::parts> d_alignments;
    std::optional<result> d_result;
    buffer<float> d_soft_bits;
};

} // namespace gr::cellsync::nbiot
