// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

/// The hot loops. All spans of a call are as long as the first, unless noted.
namespace gr::cellsync::dsp {

/// Sum of a * b.
sample dot(span<const sample> a, const sample* b);
sample dot(span<const sample> a, const float* b);

/// Sum of a * conj(b).
sample correlate(span<const sample> a, const sample* b);

/// Sum of |a|^2.
float energy(span<const sample> a);

float sum(span<const float> a);
sample sum(span<const sample> a);

/// a += value.
void add_constant(span<sample> a, sample value);

/// out = a * b.
void multiply(span<const sample> a, const sample* b, sample* out);

/// out = a * b * gain.
void multiply_scaled(span<const sample> a, const sample* b, sample gain, sample* out);

/// out = a * gain.
void scale(span<const sample> a, sample gain, sample* out);

/// total += a * gain.
void add_scaled(span<const sample> a, sample gain, sample* total);

/// total += a * b.
void add_product(span<const sample> a, const sample* b, sample* total);

/// total += |a|^2.
void add_power(span<const sample> a, float* total);

/// out[n] = exp(j 2 pi (first_turns + n * turns_per_sample)).
void phase_ramp(double first_turns, double turns_per_sample, span<sample> out);

/// out[n] = a[n] * exp(j 2 pi (first_turns + n * turns_per_sample)).
void rotate(span<const sample> a,
            double first_turns,
            double turns_per_sample,
            sample* out);

} // namespace gr::cellsync::dsp
