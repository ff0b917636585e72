// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/pccpch.h"

#include "dsp/vectorised.h"
#include "phy/utra/bch_code.h"
#include "phy/utra/interleavers.h"

namespace gr::cellsync::wcdma {

const std::vector<int>& bch_air_order()
{
    static const std::vector<int> order = [] {
        const auto first =
            utra::first_interleaver(utra::frames_per_block * bch_frame_bits);
        std::vector<int> both;
        for (int frame = 0; frame < utra::frames_per_block; ++frame)
            for (const int index : utra::second_interleaver(bch_frame_bits))
                both.push_back(first[frame * bch_frame_bits + index]);
        return both;
    }();
    return order;
}

CELLSYNC_VECTORISED void spread_common_channels(const symbol_buffer& code,
                                                sample pilot,
                                                sample broadcast,
                                                symbol_buffer& chips)
{
    constexpr int half_symbol = symbol_chips / 2;
    for (const int first : { 0, half_symbol }) {
        const sample value = first == 0 ? pilot + broadcast : pilot - broadcast;
        const float re = value.real();
        const float im = value.imag();
#pragma omp simd
        for (int n = first; n < first + half_symbol; ++n) {
            chips.re[n] = code.re[n] * re - code.im[n] * im;
            chips.im[n] = code.re[n] * im + code.im[n] * re;
        }
    }
}

} // namespace gr::cellsync::wcdma
