// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/maths.h"
#include "standards/tdscdma/multiframe/trellis.h"

#include <limits>

/// Three detectors of TD-SCDMA's multiframe that came before the trellis. Each scores
/// four values in a row against one sequence.
namespace gr::cellsync::baselines {

/// The four values, each turned back by the phase that the sequence gives it.
using aligned_values = std::array<sample, tdscdma::subframes_per_multiframe>;

/// Counts the phases that are right to within 45 degrees.
inline float direct_phase(const aligned_values& values)
{
    return static_cast<float>(
        std::count_if(values.begin(), values.end(), [](sample value) {
            return value.real() > std::abs(value.imag());
        }));
}

/// Compares the steps from one phase to the next.
inline float differential(const aligned_values& values)
{
    float total = 0;
    for (std::size_t n = 1; n < values.size(); ++n)
        total += std::cos(std::arg(values[n] * std::conj(values[n - 1])));
    return total;
}

inline float accumulated_correlation(const aligned_values& values)
{
    return std::abs(values[0] + values[1] + values[2] + values[3]);
}

struct detector {
    const char* name;
    float (*score)(const aligned_values&);
};

constexpr std::array<detector, 3> detectors{ {
    { "direct phase", direct_phase },
    { "differential", differential },
    { "accumulated correlation", accumulated_correlation },
} };

struct multiframe {
    int first_value = 0;
    int state = 0; ///< of that value, from 0
};

/// The best-scoring multiframe anywhere in the values; of equals, the last.
inline multiframe detect(const detector& used, span<const sample> values)
{
    multiframe best;
    float best_score = std::numeric_limits<float>::lowest();
    aligned_values aligned;
    for (int first = 0; first + length(aligned) <= length(values); ++first)
        for (const int state : { 0, tdscdma::counterpart(0) }) {
            for (int n = 0; n < length(aligned); ++n)
                aligned[n] =
                    values[first + n] * std::conj(tdscdma::state_phasor(state + n));
            if (const float score = used.score(aligned); score >= best_score) {
                best_score = score;
                best = { first, state };
            }
        }
    return best;
}

} // namespace gr::cellsync::baselines
