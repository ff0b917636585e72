// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/gsm/block_code.h"
#include "standards/gsm/bursts.h"

#include <optional>

namespace gr::cellsync::gsm {

struct sch_message {
    int bsic = 0;
    int frame_number = 0; ///< of its own frame

    bool operator==(const sch_message& other) const
    {
        return bsic == other.bsic && frame_number == other.frame_number;
    }
};

/// The synchronisation channel: TS 44.018 9.1.30, TS 45.003 4.7.
class sch
{
public:
    static constexpr int message_bits = 25;

    burst encode(const sch_message& message) const;

    /// `soft` holds a whole burst. Empty when the parity or a field is wrong.
    std::optional<sch_message> decode(span<const float> soft);

private:
    block_code d_code{ 10, 0x175 };
    bit_vector d_bits;
};

} // namespace gr::cellsync::gsm
