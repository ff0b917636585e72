// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <utility>

namespace gr::cellsync {

/// The first half of the front end: removes DC, and blanks impulses, non-finite values
/// and gaps that were filled with a constant. It works in blocks of about 2 ms counted
/// from the start of the stream.
class conditioner
{
public:
    explicit conditioner(double sample_rate);

    std::size_t block_size() const { return d_block_size; }

    /// Takes samples off the front of `in`, up to the end of a block. Returns that block
    /// if it is then complete. It lasts until the next call. A block that this call
    /// begins is made in `room`, if that is as long as one.
    span<const sample> take(span<const sample>& in, span<sample> room = {});

    /// Returns what there is of the last block.
    span<const sample> take_rest();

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
    /// Of a block without the DC that was known before it.
    struct moments {
        sample sum;
        double energy;
    };

    void take_run(const sample* samples, std::size_t index);
    void clean(span<sample> block);
    void inspect(span<const sample> some);
    moments repair(span<sample> block, std::size_t live);
    void subtract(span<sample> block, sample dc) const;
    void find_gaps(span<const sample> block);
    void silence_gaps(span<sample> block) const;
    sample credible_mean(sample sum, std::size_t live) const;
    void blank_impulses(span<sample> block);
    void blank_above(span<sample> samples, float power);

    std::size_t d_cell_size;
    std::size_t d_block_size;
    double d_dc_memory_samples;
    sample d_dc = 0;
    double d_live_samples = 0; ///< so far, outside gaps
    /// Begin and end, in the block.
    std::vector<std::pair<std::size_t, std::size_t>> d_gaps;
    buffer<sample> d_own_room;
    span<sample> d_block;    ///< without the DC that was known before it
    sample d_sum = 0;        ///< of the cells that have been measured
    buffer<sample> d_probes; ///< some of its samples, as they came
    std::size_t d_filled = 0;
    buffer<float> d_cell_powers;
    statistics d_seen;
};

} // namespace gr::cellsync
