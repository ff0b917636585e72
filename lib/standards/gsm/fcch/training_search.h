// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "dsp/fft.h"
#include "standards/gsm/findings.h"

namespace gr::cellsync::gsm {

/// Finds an SCH without its FCCH, by correlating with its training bits at each
/// frequency. That costs a hundred times what the search for a tone does.
class training_search
{
public:
    training_search();

    /// Appends the best of each carrier among `offsets_hz`, which need be no closer than
    /// 2 kHz. Bursts are looked for in at least the first `count` samples.
    void find(const dwell& input,
              int count,
              span<const double> offsets_hz,
              double threshold,
              std::vector<sync_candidate>& out);

private:
    void transform(span<const sample> samples);

    dsp::fft d_forward;
    dsp::fft d_inverse;
    buffer<sample> d_spectrum; ///< from the lowest frequency up
    buffer<sample> d_filter;
    buffer<float> d_powers;
    std::vector<sync_candidate> d_peaks;
};

} // namespace gr::cellsync::gsm
