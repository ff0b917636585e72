// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/receiver/equations.h"

#include <Eigen/Cholesky>

namespace gr::cellsync::gsm {

equations::values equations::solve() const
{
    using Eigen::Dynamic;
    Eigen::Matrix<sample, Dynamic, Dynamic, 0, most, most> square(size, size);
    for (int row = 0; row < size; ++row)
        for (int column = 0; column < size; ++column)
            square(row, column) = matrix[row][column];
    values solution = right;
    Eigen::Map<Eigen::VectorXcf> unknowns(solution.data(), size);
    const Eigen::LLT<decltype(square)> factors(square);
    if (factors.info() != Eigen::Success)
        return {};
    factors.solveInPlace(unknowns);
    return solution;
}

} // namespace gr::cellsync::gsm
