// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/eutra/repeated_block.h"

#include "dsp/gold.h"

namespace gr::cellsync::eutra {

repeated_block::repeated_block(int block_bits)
    : d_code(make_control_code()),
      d_order(circular_buffer_order(block_bits)),
      d_soft(d_order.size())
{
}

buffer<sample> repeated_block::modulate(span<const std::uint8_t> block,
                                        int first,
                                        span<const float> scrambling) const
{
    bit_vector coded;
    d_code.encode(block, coded);
    const auto sent = [&](int n) {
        return coded[d_order[(first + n) % size()]] ^ (scrambling[n] < 0 ? 1U : 0U);
    };
    buffer<sample> symbols;
    for (int n = 0; n < length(scrambling); n += 2)
        symbols.push_back(dsp::gold_sequence::qpsk(sent(n), sent(n + 1)));
    return symbols;
}

void repeated_block::add(span<const float> soft,
                         int first,
                         const float* scrambling,
                         span<float> sums)
{
    for (int done = 0, place = first % length(sums); done < length(soft); place = 0) {
        const int count = std::min(length(soft) - done, length(sums) - place);
        for (int n = 0; n < count; ++n)
            sums[place + n] += soft[done + n] * scrambling[done + n];
        done += count;
    }
}

double repeated_block::decode(span<const float> sums, bit_vector& block)
{
    for (int place = 0; place < size(); ++place)
        d_soft[d_order[place]] = sums[place];
    d_code.decode(d_soft, block);
    d_code.encode(block, d_coded);

    double agreement = 0;
    double energy = 0;
    for (int n = 0; n < size(); ++n) {
        const double soft = d_soft[n];
        agreement += soft * (1 - 2 * d_coded[n]);
        energy += soft * soft;
    }
    return agreement > 0 ? agreement * agreement / (energy * size()) : 0;
}

buffer<float> scrambling_signs(std::uint32_t c_init, int first, int count)
{
    dsp::gold_sequence sequence(c_init, first);
    buffer<float> signs(count);
    for (float& sign : signs)
        sign = static_cast<float>(1 - 2 * sequence.next_bit());
    return signs;
}

} // namespace gr::cellsync::eutra
