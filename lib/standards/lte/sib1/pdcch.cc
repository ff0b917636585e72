// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/pdcch.h"

#include "dsp/bits.h"
#include "phy/eutra/control_coding.h"

namespace gr::cellsync::lte {

bit_vector cfi_pattern(int cfi)
{
    bit_vector pattern(3, 1);
    pattern[cfi - 1] = 0;
    return pattern;
}

dsp::gold_sequence pcfich_scrambling(int pci, int subframe)
{
    return dsp::gold_sequence(512 * (subframe + 1) * (2 * pci + 1) + pci);
}

burst pcfich_burst(const cell_format& cell, int subframe, int cfi)
{
    return make_burst(
        pcfich_elements(cell), cfi_pattern(cfi), pcfich_scrambling(cell.pci, subframe));
}

bit_vector with_si_crc(bit_vector dci)
{
    dsp::append_bits(dci, dsp::crc16(dci) ^ si_rnti, dci_crc_bits);
    return dci;
}

bit_vector encode_dci(const bit_vector& dci)
{
    static const dsp::convolutional_code code = make_control_code();
    bit_vector coded;
    code.encode(with_si_crc(dci), coded);
    bit_vector circular;
    for (const int index : circular_buffer_order(length(dci) + dci_crc_bits))
        circular.push_back(coded[index]);
    return circular;
}

dsp::gold_sequence pdcch_scrambling(int pci, int first_cce)
{
    return dsp::gold_sequence(512 * sib1_subframe + pci,
                              2 * elements_per_cce * first_cce);
}

burst pdcch_burst(const cell_format& cell, const control_message& message)
{
    const std::vector<element> space = message.region.common_space(cell);
    const auto used = span<const element>(space).part(
        std::size_t{ elements_per_cce } * message.place.first,
        std::size_t{ elements_per_cce } * message.place.count);
    return make_burst({ used.begin(), used.end() },
                      encode_dci(message.dci),
                      pdcch_scrambling(cell.pci, message.place.first));
}

} // namespace gr::cellsync::lte
