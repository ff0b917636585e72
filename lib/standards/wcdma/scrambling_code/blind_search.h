// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "standards/wcdma/receiver/despreader.h"

#include <optional>

namespace gr::cellsync::wcdma {

/// Finds a CPICH without its SCH, by trying all 512 codes at one timing. They are shifts
/// of one sequence, so a single correlation by FFT tries them all.
class blind_code_search
{
public:
    blind_code_search();

    /// The best code, if noise would reach it with less than that probability. The code
    /// of `where` is ignored.
    std::optional<int> scan(const chip_stream& stream,
                            const placed_cell& where,
                            double false_alarm_probability);

private:
    bool fold_frames(const chip_stream& stream, const placed_cell& where);

    dsp::fft d_transform;
    dsp::fft d_to_codes;
    std::array<buffer<sample>, 2> d_spectra; ///< of x, for the I and the Q branch
    buffer<sample> d_folded;
};

/// Finds a CPICH without its SCH, by trying one code at every timing.
class blind_timing_search
{
public:
    /// Takes a frame from the middle of the stream; false if it has none.
    bool load(const chip_stream& stream);

    /// The best frame start, if noise would reach it with less than that probability.
    std::optional<int> scan(int code, double false_alarm_probability);

private:
    dsp::fft d_forward{ frame_chips, dsp::fft::direction::forward };
    dsp::fft d_inverse{ frame_chips, dsp::fft::direction::inverse };
    std::array<buffer<sample>, 2> d_spectra; ///< of the even and the odd samples
    buffer<float> d_powers;
    int d_first = 0;
};

} // namespace gr::cellsync::wcdma
