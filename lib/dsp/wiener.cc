// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/wiener.h"

#include <Eigen/Cholesky>

namespace gr::cellsync::dsp {

void design_wiener(span<const sample> correlation,
                   float noise,
                   span<const int> observed,
                   buffer<sample>& weights)
{
    const int inputs = length(observed);
    const int outputs = length(correlation);
    // Transposed, so that each output's weights are a column: contiguous in Eigen.
    const auto transposed = [&](int input, int position) {
        const int distance = position - observed[input];
        return distance >= 0 ? correlation[distance] : std::conj(correlation[-distance]);
    };

    // The covariance borrows the end of `weights`.
    const std::size_t size = observed.size() * correlation.size();
    weights.resize(size + observed.size() * observed.size());
    Eigen::Map<Eigen::MatrixXcf> covariance(&weights[size], inputs, inputs);
    Eigen::Map<Eigen::MatrixXcf> solution(weights.data(), inputs, outputs);
    for (int input = 0; input < inputs; ++input) {
        for (int other = 0; other < inputs; ++other)
            covariance(input, other) = transposed(input, observed[other]);
        covariance(input, input) += noise;
        for (int output = 0; output < outputs; ++output)
            solution(input, output) = transposed(input, output);
    }
    Eigen::LLT<Eigen::Ref<Eigen::MatrixXcf>>(covariance).solveInPlace(solution);
    weights.resize(size);
}

} // namespace gr::cellsync::dsp
