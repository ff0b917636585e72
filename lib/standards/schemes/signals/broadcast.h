// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/convolutional.h"
#include "phy/ofdm/symbol_codec.h"
#include "phy/ofdm/word_channel.h"
#include "standards/schemes/definition/scheme.h"

namespace gr::cellsync::schemes {

struct broadcast_word {
    static constexpr int sfn_bits = 10;
    static constexpr int identity_bits = 16;
    static constexpr int sfn_period = 1 << sfn_bits;

    int sfn;
    int cell_identity;
};

/// The symbol before each S-SCH: one word a frame, with a CRC, coded at a rate of 1/3 and
/// scrambled by the cell's own code.
class broadcast_channel
{
public:
    explicit broadcast_channel(const scheme& design);

    int symbol(const slot_format& slot) const
    {
        return d_design.secondary_symbol(slot) - 1;
    }

    void
    modulate(const broadcast_word& word, const identity& who, span<sample> out) const;

    /// The word of the frame at the track's start, once two frames agree on it. The
    /// channel comes from the S-SCH, which unlike the P-SCH no neighbour shares.
    std::optional<broadcast_word>
    decode(span<const sample> samples, const cell_track& track, const identity& who);

private:
    std::optional<broadcast_word>
    decode_frame(span<const sample> samples, const cell_track& track, int frame);

    scheme d_design; ///< only the middle of a wide pattern carries the word
    double d_rate_hz;
    ofdm::pair_codebook d_codebook;
    dsp::convolutional_code d_code;
    ofdm::symbol_codec d_codec;
    std::vector<ofdm::word_channel> d_secondaries; ///< by block
    buffer<sample> d_scrambling;
    buffer<sample> d_word;
    buffer<float> d_soft;
    bit_vector d_bits;
};

} // namespace gr::cellsync::schemes
