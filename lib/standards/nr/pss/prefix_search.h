// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/pss/peak.h"
#include "standards/nr/pss/prefix_finder.h"
#include "standards/nr/receiver/path_fit.h"
#include "standards/nr/receiver/symbol_reader.h"

namespace gr::cellsync::nr {

/// Finds a PSS that is about as strong as the noise or stronger, at any offset, for the
/// cost of one or two matched filters.
///
/// The prefixes of four symbols in a row give their timing, and the offset but for whole
/// subcarriers. The signs of the products of neighbouring subcarriers then need no
/// channel estimate, and are compared with those of each PSS at every shift, 126 bits at
/// a time.
class prefix_search
{
public:
    /// The largest offset, in subcarrier spacings, that keeps the PSS in the stream.
    static constexpr int widest_reach = 52;

    /// The probability is that of a peak from each symbol of noise.
    prefix_search(double max_offset, double false_alarm_probability);

    void run(span<const sample> samples, std::vector<pss_peak>& out);

private:
    void test_symbol(span<const sample> samples,
                     const prefix_match& match,
                     std::vector<pss_peak>& out);

    int d_reach;
    int d_most_wrong_signs;
    double d_threshold;
    dsp::fft d_forward{ fft_size, dsp::fft::direction::forward };
    buffer<sample> d_bins = buffer<sample>(std::size_t{ 2 } * fft_size); ///< and zeros
    symbol_reader d_reader;
    path_fit d_fit;
};

} // namespace gr::cellsync::nr
