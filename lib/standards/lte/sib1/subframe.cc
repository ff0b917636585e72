// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/subframe.h"

namespace gr::cellsync::lte {

burst make_burst(std::vector<element> elements,
                 span<const std::uint8_t> coded,
                 dsp::gold_sequence scrambling)
{
    burst made{ std::move(elements), {} };
    const auto bit = [&](std::size_t place) -> unsigned {
        return coded[place % coded.size()] ^ scrambling.next_bit();
    };
    for (std::size_t i = 0; i < made.elements.size(); ++i) {
        const unsigned first = bit(2 * i);
        made.symbols.push_back(dsp::gold_sequence::qpsk(first, bit(2 * i + 1)));
    }
    return made;
}

} // namespace gr::cellsync::lte
