// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/filter_bank.h"

/// The tuned kernels of filter_bank. They may be called only where the CPU has AVX2.
namespace gr::cellsync::dsp::bank_kernels {

/// Where a lane's weight and gain stand among those of a row. It is the order in which
/// AVX2 widens integers.
constexpr int weight_place(int lane)
{
    return (lane & 3) | (lane & 4) << 1 | (lane & 8) >> 1;
}

/// Scales 16 spectra, and writes 32 integers for each bin, as powers() reads them with
/// the same `is_wide`.
void round_spectra(const filter_bank::spectra& in,
                   int width,
                   const float* gains,
                   bool is_wide,
                   std::int16_t* out);

struct powers_job {
    const std::int16_t* spectra;      ///< from the filter's first bin
    const std::int16_t* next_spectra; ///< are fetched into the cache meanwhile
    const filter_bank::factor* response;
    const float* weights;
    const float* gains;
    int rows;
    int weight_shift; ///< from a row to its weight
    float ceiling;
};

/// `is_wide` takes AVX-512.
float powers(const powers_job& job, bool is_wide, filter_bank::row* out);

void unzip(span<const filter_bank::row> in, std::uint16_t* out);

} // namespace gr::cellsync::dsp::bank_kernels
