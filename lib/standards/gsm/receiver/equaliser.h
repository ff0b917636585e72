// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/gsm/receiver/channel.h"
#include "standards/gsm/receiver/trellis.h"
#include "standards/gsm/receiver/whitener.h"

#include <optional>

namespace gr::cellsync::gsm {

/// A burst on its way to soft bits.
struct burst_estimate {
    received_burst received;
    pattern training;
    std::optional<channel> earlier = {};  ///< of a burst close by
    std::array<float, burst_bits> soft{}; ///< ln(P(0) / P(1))
};

/// Gives soft bits in passes, so that a caller stops at the first that decodes. The first
/// knows the channel from the training bits, the second from all bits as the first saw
/// them, and the later ones also reject interference.
class equaliser
{
public:
    static constexpr int passes = 4;
    static constexpr int first_whitened_pass = 2;

    /// `pass` counts up from 0.
    void run(int pass, burst_estimate& estimate);

private:
    void detect(const channel& paths, const whitener& noise, burst_estimate& estimate);

    trellis d_trellis;
};

} // namespace gr::cellsync::gsm
