// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/signals/broadcast.h"

#include "dsp/bits.h"
#include "dsp/maths.h"
#include "standards/schemes/signals/sequences.h"
#include "standards/schemes/signals/sync_signals.h"

namespace gr::cellsync::schemes {

namespace {

constexpr int crc_bits = 16;
constexpr int word_bits = broadcast_word::sfn_bits + broadcast_word::identity_bits;
constexpr int coded_bits = 3 * (word_bits + crc_bits);

/// Inverted, so that silence does not pass.
std::uint32_t checksum(span<const std::uint8_t> bits)
{
    return dsp::crc16(bits.first(word_bits)) ^ 0xFFFFU;
}

/// A sign for each bit of the symbol.
buffer<sample> scrambling_of(const scheme& design, const identity& who)
{
    return pn_chips(pn_use::broadcast, design.id_of(who), 2 * design.sync_subcarriers());
}

} // namespace

broadcast_channel::broadcast_channel(const scheme& design)
    : d_design(design.at_width(false)),
      d_rate_hz(design.grid().rate_hz()),
      d_codebook(make_codebook(d_design)),
      d_code(7, { 0133, 0171, 0165 }, dsp::convolutional_code::ending::tail_biting),
      d_codec(design.grid().fft_size(), d_design.sync_subcarriers()),
      d_secondaries(design.blocks),
      d_word(d_design.sync_subcarriers())
{
}

void broadcast_channel::modulate(const broadcast_word& word,
                                 const identity& who,
                                 span<sample> out) const
{
    bit_vector bits;
    dsp::append_bits(bits, word.sfn, broadcast_word::sfn_bits);
    dsp::append_bits(bits, word.cell_identity, broadcast_word::identity_bits);
    dsp::append_bits(bits, checksum(bits), crc_bits);
    bit_vector coded;
    d_code.encode(bits, coded);

    const auto scrambling = scrambling_of(d_design, who);
    const auto sent = [&](std::size_t n) {
        return coded[n % coded_bits] ^ (scrambling[n].real() < 0 ? 1U : 0U);
    };
    for (std::size_t k = 0; k < out.size(); ++k)
        out[k] = dsp::gold_sequence::qpsk(sent(2 * k), sent(2 * k + 1));
}

std::optional<broadcast_word> broadcast_channel::decode(span<const sample> samples,
                                                        const cell_track& track,
                                                        const identity& who)
{
    d_scrambling = scrambling_of(d_design, who);
    for (int block = 0; block < d_design.blocks; ++block) {
        d_codebook.word(who.primary, d_design.row_of(who), block, d_word);
        d_secondaries[block].set_word(d_word);
    }
    d_codec.tune(track.offset_hz / d_rate_hz);

    // Noise passes a CRC of 16 bits too often to trust one frame.
    std::optional<broadcast_word> before;
    for (int frame = -1; track.at(frame * slots_per_frame, 0) < length(samples);
         ++frame) {
        auto word = decode_frame(samples, track, frame);
        if (!word)
            continue;
        word->sfn = dsp::wrap(word->sfn - frame, broadcast_word::sfn_period);
        if (before && before->sfn == word->sfn &&
            before->cell_identity == word->cell_identity)
            return word;
        before = word;
    }
    return {};
}

std::optional<broadcast_word> broadcast_channel::decode_frame(span<const sample> samples,
                                                              const cell_track& track,
                                                              int frame)
{
    d_soft.assign(coded_bits, 0);
    for (int block = 0; block < d_design.blocks; ++block) {
        const int slot = frame * slots_per_frame + d_design.sync_slot(block);
        const double position = track.at(slot, symbol(track.slot));
        const double secondary = track.at(slot, d_design.secondary_symbol(track.slot));
        if (!d_codec.fits(position, samples.size()) ||
            !d_codec.fits(secondary, samples.size()))
            continue;
        const auto channel =
            d_secondaries[block].estimate(d_codec.read(samples, secondary));
        const auto values = d_codec.read(samples, position);
        for (std::size_t k = 0; k < values.size(); ++k) {
            const sample matched = values[k] * std::conj(channel[k]);
            d_soft[2 * k % coded_bits] += matched.real() * d_scrambling[2 * k].real();
            d_soft[(2 * k + 1) % coded_bits] +=
                matched.imag() * d_scrambling[2 * k + 1].real();
        }
    }
    d_code.decode(d_soft, d_bits);
    dsp::bit_reader reader(d_bits);
    const broadcast_word word{ reader.read(broadcast_word::sfn_bits),
                               reader.read(broadcast_word::identity_bits) };
    if (static_cast<std::uint32_t>(reader.read(crc_bits)) != checksum(d_bits))
        return {};
    return word;
}

} // namespace gr::cellsync::schemes
