// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <array>

namespace gr::cellsync::gsm {

/// The normal equations of a small least-squares fit.
struct equations {
    static constexpr int most = 15;
    using values = std::array<sample, most>;

    int size = 0;
    std::array<values, most> matrix{}; ///< Hermitian and positive definite
    values right{};

    values solve() const;
};

} // namespace gr::cellsync::gsm
