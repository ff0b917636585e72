// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/nsss/nsss_bank.h"

#include "dsp/vectorised.h"

namespace gr::cellsync::nbiot {

namespace {

// So many roots are matched at once, one in each lane of a vector.
constexpr int width = 16;
constexpr int groups = (nsss_roots + width - 1) / width;

struct alignas(64) lanes {
    std::array<float, width> real;
    std::array<float, width> imag;
};

struct tables {
    tables()
    {
        for (int n = 0; n < nsss_length; ++n) {
            for (int root = 0; root < nsss_roots; ++root) {
                const sample value = nsss_root(root, n);
                roots[root / width][n].real[root % width] = value.real();
                roots[root / width][n].imag[root % width] = value.imag();
            }
            for (int mask = 0; mask < nsss_masks; ++mask)
                masks[n][mask] = nsss_mask(mask, n);
        }
    }

    std::array<std::array<lanes, nsss_length>, groups> roots{};
    std::array<std::array<float, nsss_masks>, nsss_length> masks{};
};

using by_mask = std::array<lanes, nsss_masks>;

/// Correlates every fourth element, from `first` on. A shift gives those one phase.
CELLSYNC_VECTORISED by_mask correlate_quarter(const nsss_values& values,
                                              const tables& known,
                                              int group,
                                              int first)
{
    by_mask sums{};
    for (int n = first; n < nsss_length; n += nsss_shifts) {
        const lanes& root = known.roots[group][n];
        const auto signs = known.masks[n];
        const float value_real = values[n].real();
        const float value_imag = values[n].imag();
#pragma omp simd
        for (int lane = 0; lane < width; ++lane) {
            const float real =
                value_real * root.real[lane] + value_imag * root.imag[lane];
            const float imag =
                value_imag * root.real[lane] - value_real * root.imag[lane];
#pragma GCC unroll 4
            for (int mask = 0; mask < nsss_masks; ++mask) {
                sums[mask].real[lane] += signs[mask] * real;
                sums[mask].imag[lane] += signs[mask] * imag;
            }
        }
    }
    return sums;
}

/// The four shifts are a Fourier transform of the quarters.
CELLSYNC_VECTORISED void add_shifts(const std::array<by_mask, nsss_shifts>& quarters,
                                    int group,
                                    const std::array<float*, nsss_shifts>& totals)
{
    const int count = std::min(width, nsss_roots - group * width);
    const auto norm = [](float real, float imag) { return real * real + imag * imag; };
    for (int mask = 0; mask < nsss_masks; ++mask) {
        const lanes& a = quarters[0][mask];
        const lanes& b = quarters[1][mask];
        const lanes& c = quarters[2][mask];
        const lanes& d = quarters[3][mask];
        const int first = mask * nsss_roots + group * width;
#pragma omp simd
        for (int n = 0; n < count; ++n) {
            const float even_real = a.real[n] + c.real[n],
                        even_imag = a.imag[n] + c.imag[n];
            const float odd_real = b.real[n] + d.real[n],
                        odd_imag = b.imag[n] + d.imag[n];
            totals[0][first + n] += norm(even_real + odd_real, even_imag + odd_imag);
            totals[2][first + n] += norm(even_real - odd_real, even_imag - odd_imag);

            const float ac_real = a.real[n] - c.real[n], ac_imag = a.imag[n] - c.imag[n];
            const float bd_real = b.real[n] - d.real[n], bd_imag = b.imag[n] - d.imag[n];
            totals[1][first + n] += norm(ac_real - bd_imag, ac_imag + bd_real);
            totals[3][first + n] += norm(ac_real + bd_imag, ac_imag - bd_real);
        }
    }
}

} // namespace

void add_nsss_powers(const nsss_values& values,
                     const std::array<float*, nsss_shifts>& totals)
{
    static const tables known;
    std::array<by_mask, nsss_shifts> quarters;
    for (int group = 0; group < groups; ++group) {
        for (int first = 0; first < nsss_shifts; ++first)
            quarters[first] = correlate_quarter(values, known, group, first);
        add_shifts(quarters, group, totals);
    }
}

} // namespace gr::cellsync::nbiot
