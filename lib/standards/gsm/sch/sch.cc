// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/sch/sch.h"

namespace gr::cellsync::gsm {

namespace {

constexpr int traffic_multiframe = 26;
constexpr int superframe = traffic_multiframe * multiframe;

/// The reduced frame number is T1, T2 and T3': TS 45.002 3.3.2.2.
enum field { bsic, t1, t2, t3, fields };

struct piece {
    field of;
    int lowest_bit;
    int width;
};

/// In the order sent, each from its lowest bit.
constexpr std::array<piece, 7> layout{ { { t1, 9, 2 },
                                         { bsic, 0, 6 },
                                         { t1, 1, 8 },
                                         { t3, 1, 2 },
                                         { t2, 0, 5 },
                                         { t1, 0, 1 },
                                         { t3, 0, 1 } } };

} // namespace

burst sch::encode(const sch_message& message) const
{
    const int frame = message.frame_number;
    const std::array<int, fields> values{ message.bsic,
                                          frame / superframe,
                                          frame % traffic_multiframe,
                                          frame % multiframe / sync_period };
    bit_vector bits;
    for (const piece& each : layout)
        for (int bit = each.lowest_bit; bit < each.lowest_bit + each.width; ++bit)
            bits.push_back((values[each.of] >> bit) & 1);
    return sync_burst(d_code.encode(std::move(bits)));
}

std::optional<sch_message> sch::decode(span<const float> soft)
{
    std::array<float, sync_format.data_bits> coded{};
    for (int index = 0; index < length(coded); ++index)
        coded[index] = soft[sync_format.place_of(index)];
    if (!d_code.decode(coded, d_bits))
        return std::nullopt;

    std::array<int, fields> values{};
    auto next = d_bits.begin();
    for (const piece& each : layout)
        for (int bit = each.lowest_bit; bit < each.lowest_bit + each.width; ++bit)
            values[each.of] |= *next++ << bit;
    const int place = sync_period * values[t3] + 1;
    if (values[t2] >= traffic_multiframe || place >= multiframe)
        return std::nullopt;
    const int multiframes = dsp::wrap(place - values[t2], traffic_multiframe);
    return sch_message{ values[bsic],
                        superframe * values[t1] + multiframe * multiframes + place };
}

} // namespace gr::cellsync::gsm
