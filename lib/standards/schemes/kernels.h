// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

/// The hot loops of the stages that do without a P-SCH.
namespace gr::cellsync::schemes {

/// With p = early[n + lag] conj(early[n]): products[n] += p, and powers[n] += |p|^2.
void add_lag_products(span<const sample> early, int lag, sample* products, float* powers);

/// steps[k] += weight values[k] conj(values[k + spacing]).
void add_steps(span<const sample> values, int spacing, float weight, sample* steps);

/// The rows below are a multiple of this wide, and aligned as a buffer is.
constexpr int row_multiple = 16;

/// `powers` has rows as wide as `out`, and each `count` of `terms` name rows to be added.
/// Writes the largest of these sums.
void largest_sums(const float* powers, span<const int> terms, int count, span<float> out);

} // namespace gr::cellsync::schemes
