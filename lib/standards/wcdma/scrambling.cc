// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/scrambling.h"

#include "dsp/vectorised.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr int register_bits = 18;

/// Both branches of an m-sequence. Bit i of a mask taps the element i places on.
class m_sequence
{
public:
    m_sequence(unsigned state, unsigned feedback, unsigned q_taps, int count)
        : d_i(count), d_q(count)
    {
        for (int chip = 0; chip < count; ++chip) {
            d_i[chip] = static_cast<float>(1 - 2 * static_cast<int>(state & 1U));
            d_q[chip] = static_cast<float>(1 - 2 * __builtin_parity(state & q_taps));
            const unsigned newest = __builtin_parity(state & feedback);
            state = (state >> 1) | (newest << (register_bits - 1));
        }
    }

    planar<const float> branches() const { return { d_i.data(), d_q.data() }; }

private:
    buffer<float> d_i;
    buffer<float> d_q;
};

CELLSYNC_VECTORISED void multiply_signs(const float* x, const float* y, float* out)
{
#pragma omp simd
    for (int chip = 0; chip < symbol_chips; ++chip)
        out[chip] = x[chip] * y[chip] * pilot_symbol.real();
}

} // namespace

const gold_parts& scrambling_parts()
{
    // Figure 10. The taps of the Q branch advance each sequence by 131072 chips.
    static const m_sequence x(1,
                              0b1000'0001,
                              0b1000'0000'0101'0000,
                              frame_chips + primary_codes * code_spacing);
    static const m_sequence y(
        (1U << register_bits) - 1, 0b100'1010'0001, 0b1111'1111'0110'0000, frame_chips);
    static const gold_parts parts{ x.branches(), y.branches() };
    return parts;
}

void scrambling_chips(int code, int symbol, symbol_buffer& chips)
{
    const gold_parts& parts = scrambling_parts();
    const int first = dsp::wrap(symbol, frame_symbols) * symbol_chips;
    const int shifted = first + code * code_spacing;
    multiply_signs(parts.x.re + shifted, parts.y.re + first, chips.re.data());
    multiply_signs(parts.x.im + shifted, parts.y.im + first, chips.im.data());
}

} // namespace gr::cellsync::wcdma
