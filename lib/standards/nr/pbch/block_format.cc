// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/block_format.h"

#include "dsp/bits.h"
#include "dsp/gold.h"

namespace gr::cellsync::nr {

namespace {

constexpr int payload_bits = 32;
constexpr int sent_bits = 2 * block_format::data_count;

/// Where each bit of the payload goes: TS 38.212 table 7.1.1-1, applied.
constexpr std::array payload_places{ 1,  16, 23, 18, 17, 8,  30, 4,  9,  11, 12,
                                     13, 14, 15, 19, 20, 21, 22, 25, 26, 27, 28,
                                     29, 31, 10, 6,  24, 7,  0,  5,  3,  2 };
// These are not scrambled.
constexpr int half_frame_place = 0;
constexpr int sfn_bit_2_place = 6;
constexpr int sfn_bit_1_place = 24;

constexpr std::uint32_t bit_at(int place) { return 1U << (payload_bits - 1 - place); }

const polar_code& code()
{
    static const polar_code shared(payload_bits + polar_code::crc_bits, sent_bits);
    return shared;
}

} // namespace

block_format::block_format(int pci) : d_pci(pci), d_sss(sss(pci))
{
    constexpr int sss_gap =
        48; // the PBCH leaves out subcarriers 48 to 191 around the SSS
    for (int symbol = 1; symbol < block_symbols; ++symbol)
        for (int k = 0; k < block_subcarriers; ++k)
            if (symbol != sss_symbol || k < sss_gap || k >= block_subcarriers - sss_gap)
                (k % 4 == pci % 4 ? d_pilot_places : d_data_places)
                    .push_back(symbol * block_subcarriers + k);

    for (int index = 0; index < most_beams; ++index) {
        dsp::gold_sequence sequence((index + 1) * (2048 * (pci / 4 + 1) + 64) + pci % 4);
        for (sample& pilot : d_pilots[index])
            pilot = sequence.next_qpsk();
    }

    dsp::gold_sequence first(pci);
    for (std::uint32_t& mask : d_payload_masks)
        for (int place = 0; place < payload_bits; ++place)
            if (place != half_frame_place && place != sfn_bit_2_place &&
                place != sfn_bit_1_place && first.next_bit() != 0)
                mask |= bit_at(place);

    dsp::gold_sequence second(pci);
    d_scrambling.resize(std::size_t{ most_beams } * sent_bits);
    for (std::uint8_t& bit : d_scrambling)
        bit = second.next_bit();
}

block_grid block_format::known_part(int pilot_index) const
{
    block_grid grid;
    std::copy_n(pss(d_pci % roots).begin(), sync_length, &grid.symbol(0)[sync_first]);
    std::copy_n(d_sss.begin(), sync_length, &grid.symbol(sss_symbol)[sync_first]);
    for (int m = 0; m < pilot_count; ++m)
        grid.values[d_pilot_places[m]] = d_pilots[pilot_index][m];
    return grid;
}

block_grid
block_format::whole(const mib& fields, const burst_pattern& pattern, int index) const
{
    block_grid grid = known_part(pattern.pilot_index(index, fields.get(mib::half_frame)));
    const polar_code& polar = code();
    const polar_code::word word = code_word(scrambled(fields));
    const auto sent = [&](int n) {
        return word[polar.source_of(n)] ^ d_scrambling[index * sent_bits + n];
    };
    const std::array points{ dsp::gold_sequence::qpsk(0, 0),
                             dsp::gold_sequence::qpsk(0, 1),
                             dsp::gold_sequence::qpsk(1, 0),
                             dsp::gold_sequence::qpsk(1, 1) };
    for (int m = 0; m < data_count; ++m)
        grid.values[d_data_places[m]] = points[2 * sent(2 * m) + sent(2 * m + 1)];
    return grid;
}

std::uint32_t block_format::payload_mask(std::uint32_t interleaved) const
{
    return d_payload_masks[((interleaved & bit_at(sfn_bit_2_place)) != 0 ? 2 : 0) +
                           ((interleaved & bit_at(sfn_bit_1_place)) != 0 ? 1 : 0)];
}

std::uint32_t block_format::scrambled(const mib& fields) const
{
    std::uint32_t interleaved = 0;
    for (int n = 0; n < payload_bits; ++n)
        interleaved |= (fields.payload & bit_at(n)) != 0 ? bit_at(payload_places[n]) : 0;
    return interleaved ^ payload_mask(interleaved);
}

polar_code::word block_format::code_word(std::uint32_t scrambled)
{
    bit_vector bits;
    bits.reserve(payload_bits + polar_code::crc_bits);
    dsp::append_bits(bits, scrambled, payload_bits);
    dsp::append_bits(bits, crc24c(bits), polar_code::crc_bits);
    return code().encode(bits);
}

polar_code::soft_word block_format::soft_word(const data_values& data, int index) const
{
    const polar_code& polar = code();
    polar_code::soft_word soft{};
    for (int n = 0; n < sent_bits; ++n) {
        const float value = n % 2 == 0 ? data[n / 2].real() : data[n / 2].imag();
        soft[polar.source_of(n)] +=
            d_scrambling[index * sent_bits + n] != 0 ? -value : value;
    }
    return soft;
}

std::optional<mib> block_format::decode(const polar_code::soft_word& soft) const
{
    for (const bit_vector& bits : code().decode(soft)) {
        if (crc24c(bits) != 0)
            continue;
        auto word =
            static_cast<std::uint32_t>(dsp::bit_reader(bits).read_long(payload_bits));
        word ^= payload_mask(word);
        mib fields;
        for (int n = 0; n < payload_bits; ++n)
            fields.payload |= (word & bit_at(payload_places[n])) != 0 ? bit_at(n) : 0;
        if (fields.get(mib::extension) == 0)
            return fields;
    }
    return std::nullopt;
}

} // namespace gr::cellsync::nr
