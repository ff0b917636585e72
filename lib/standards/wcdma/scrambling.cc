// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/scrambling.h"

#include "dsp/vector_rows.h"

#include <cstdint>

namespace gr::cellsync::wcdma {

namespace {

constexpr int register_bits = 18;

/// The signs of code_spacing chips. Unlike floats, a frame of them stays in the cache.
using chip_word = std::uint16_t;
static_assert(code_spacing == 8 * sizeof(chip_word));

/// Both branches of an m-sequence. Bit i of a mask taps the element i places on.
class m_sequence
{
public:
    m_sequence(unsigned state, unsigned feedback, unsigned q_taps, int count)
        : d_i(count),
          d_q(count),
          d_i_words(count / code_spacing),
          d_q_words(count / code_spacing)
    {
        for (int chip = 0; chip < count; ++chip) {
            d_i[chip] = static_cast<float>(1 - 2 * static_cast<int>(state & 1U));
            d_q[chip] = static_cast<float>(1 - 2 * __builtin_parity(state & q_taps));
            d_i_words[chip / code_spacing] |= (d_i[chip] < 0 ? 1U : 0U)
                                              << chip % code_spacing;
            d_q_words[chip / code_spacing] |= (d_q[chip] < 0 ? 1U : 0U)
                                              << chip % code_spacing;
            const unsigned newest = __builtin_parity(state & feedback);
            state = (state >> 1) | (newest << (register_bits - 1));
        }
    }

    planar<const float> branches() const { return { d_i.data(), d_q.data() }; }
    planar<const chip_word> words_from(int chip) const
    {
        return { &d_i_words[chip / code_spacing], &d_q_words[chip / code_spacing] };
    }

private:
    buffer<float> d_i;
    buffer<float> d_q;
    std::vector<chip_word> d_i_words;
    std::vector<chip_word> d_q_words;
};

/// Figure 10. The taps of the Q branch advance each sequence by 131072 chips.
struct gold_sequences {
    m_sequence x{
        1, 0b1000'0001, 0b1000'0000'0101'0000, frame_chips + primary_codes* code_spacing
    };
    m_sequence y{
        (1U << register_bits) - 1, 0b100'1010'0001, 0b1111'1111'0110'0000, frame_chips
    };
};

const gold_sequences& sequences()
{
    static const gold_sequences both;
    return both;
}

struct chip_expander {
    template <class Row>
    CELLSYNC_INLINE static void expand(const chip_word* x, const chip_word* y, float* out)
    {
        using whole_row = decltype(Row{} < Row{});
        constexpr int width = dsp::width<Row>;
        whole_row lane_bits{};
        for (int lane = 0; lane < width; ++lane)
            lane_bits[lane] = 1 << lane;
        const Row plus = Row{} + pilot_symbol.real();
#pragma GCC unroll 16
        for (int word = 0; word < symbol_chips / code_spacing; ++word) {
            const whole_row signs = whole_row{} + (x[word] ^ y[word]);
#pragma GCC unroll 4
            for (int bit = 0; bit < code_spacing; bit += width, out += width)
                dsp::store<Row>((signs & (lane_bits << bit)) == 0 ? plus : -plus, out);
        }
    }

    template <class Row>
    CELLSYNC_INLINE static void
    run(planar<const chip_word> x, planar<const chip_word> y, symbol_buffer* chips)
    {
        expand<Row>(x.re, y.re, chips->re.data());
        expand<Row>(x.im, y.im, chips->im.data());
    }
};

} // namespace

gold_parts scrambling_parts()
{
    return { sequences().x.branches(), sequences().y.branches() };
}

void scrambling_chips(int code, int symbol, symbol_buffer& chips)
{
    const gold_sequences& gold = sequences();
    const int first = dsp::wrap(symbol, frame_symbols) * symbol_chips;
    dsp::run_on_lanes<chip_expander>(dsp::cpu_lanes(),
                                     gold.x.words_from(first + code * code_spacing),
                                     gold.y.words_from(first),
                                     &chips);
}

} // namespace gr::cellsync::wcdma
