// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::dsp {

/// A convolutional code of rate 1/n, and its Viterbi decoder.
class convolutional_code
{
public:
    enum class ending {
        zero_tail,  ///< the block ends in constraint_length - 1 zeros, which the caller
                    ///< adds
        tail_biting ///< the register starts with the block's last bits
    };

    /// A generator's top bit taps the newest input. Each must tap the newest and the
    /// oldest.
    convolutional_code(int constraint_length,
                       std::vector<unsigned> generators,
                       ending end);

    /// For each input bit, one output per generator.
    void encode(span<const std::uint8_t> bits, bit_vector& coded) const;

    /// `soft` is laid out as encode() writes; positive means 0, and zero unknown.
    void decode(span<const float> soft, bit_vector& bits);

private:
    int d_memory;
    int d_states;
    std::vector<unsigned> d_generators;
    ending d_ending;
    buffer<float> d_signs; ///< per generator, its output from state 2i on input 0
    buffer<float> d_branch;
    buffer<float> d_metrics;
    buffer<float> d_next_metrics;
    buffer<float> d_margins; ///< per step and state; negative when the odd state won
};

} // namespace gr::cellsync::dsp
