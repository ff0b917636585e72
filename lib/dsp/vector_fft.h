// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <array>

namespace gr::cellsync::dsp {

/// The tuned kernel of `fft`. It needs no planning, and keeps real and imaginary parts in
/// vectors of their own, so that only its first and last passes shuffle.
///
/// With L lanes, each lane transforms every L-th sample. The last pass turns squares of
/// L by L values about, and joins the lanes.
class vector_fft
{
public:
    /// The widest vectors, of 8 or 16 lanes and at most `most`, that can do this size;
    /// else 0. It must be their square times powers of 2, 3 and 5.
    static int lanes_for(int size, int most);

    vector_fft(int size, int lanes);

    /// The two halves of a sequence, which may lie anywhere.
    template <class T>
    using halves = std::array<T*, 2>;

    /// `work` is aligned as a buffer is, and has work_size() values.
    void
    run(bool is_inverse, halves<const sample> in, halves<sample> out, sample* work) const;
    std::size_t work_size() const;

private:
    struct kernel;

    /// Splits each stretch of radix * stride rows into `radix` shorter ones.
    struct pass {
        int radix;
        int stride;
        std::vector<sample> turns; ///< by butterfly, then output from 1 on
    };

    int d_lanes;
    int d_rows;
    std::vector<pass> d_passes;
    std::vector<int> d_places;  ///< of the rows in `work`, as the last pass takes them
    buffer<float> d_lane_turns; ///< of the last pass: by square, lane and part
};

} // namespace gr::cellsync::dsp
