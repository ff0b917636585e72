// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "standards/tdscdma/receiver/chip_window.h"

namespace gr::cellsync::tdscdma {

/// Weighs the evidence that a window holds a midamble.
///
/// Interference that repeats every subframe does not average out, so the subframes cannot
/// be counted as independent. Instead they are taken as spanning a space, and a code is
/// scored by the share of it that lies in that space. For a code that is not there, the
/// share has a known distribution, whatever the level and however the subframes depend on
/// each other.
class midamble_test
{
public:
    void prepare(const chip_window& window);

    /// -ln of the probability that a code which is not there matches so well.
    double evidence(const midamble_chips& code);

    /// Likewise, for a channel that only turns from one subframe to the next. Where that
    /// holds, it reaches 2 dB deeper.
    double steady_evidence(const chip_window& window, const midamble_chips& code);

private:
    span<sample> direction(int index);
    void refine(span<sample> strongest, int first_other);
    double evidence_among_echoes(const midamble_chips& code);
    double realness(sample match) const;

    int d_subframes = 0;
    int d_directions = 0;
    buffer<sample> d_basis;    ///< orthonormal, strongest first
    buffer<sample> d_spectrum; ///< of the first direction, without the cyclic prefix
    sample d_square_sum;       ///< of the first direction, with the rotation undone
    dsp::fft d_forward{ basic_midamble_chips, dsp::fft::direction::forward };
    dsp::fft d_inverse{ basic_midamble_chips, dsp::fft::direction::inverse };
};

} // namespace gr::cellsync::tdscdma
