// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync {

/// The first half of the front end: removes DC, and blanks impulses, non-finite values
/// and gaps that were filled with a constant. It works in blocks of about 2 ms counted
/// from the start of the stream.
class conditioner
{
public:
    explicit conditioner(double sample_rate);

    std::size_t block_size() const { return d_block_size; }

    /// Appends the blocks that `in` completes.
    void push(span<const sample> in, buffer<sample>& out);

    /// Appends the rest.
    void flush(buffer<sample>& out);

    struct statistics {
        std::int64_t samples = 0;
        std::int64_t blanked = 0;
        double energy = 0; ///< after cleaning
        std::int64_t inspected = 0;
        std::int64_t at_full_scale = 0; ///< of those inspected
    };
    const statistics& seen() const { return d_seen; }

private:
    void clean(span<const sample> block, buffer<sample>& out);
    void find_gaps(span<const sample> block);
    void silence_gaps(span<sample> block) const;
    sample credible_mean(span<const sample> block, std::size_t live) const;
    void blank_impulses(span<sample> block);
    void blank_above(span<sample> samples, float power);

    std::size_t d_cell_size;
    std::size_t d_block_size;
    double d_dc_memory_samples;
    sample d_dc = 0;
    double d_live_samples = 0; ///< so far, outside gaps
    /// Begin and end, in the block.
    std::vector<std::pair<std::size_t, std::size_t>> d_gaps;
    buffer<sample> d_partial;
    buffer<float> d_cell_powers;
    statistics d_seen;
};

} // namespace gr::cellsync
