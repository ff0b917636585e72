// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

namespace gr::cellsync::ofdm {

/// The channel that one symbol of known content shows. The word's subcarriers may differ
/// in power, and some may be empty.
class word_channel
{
public:
    void set_word(span<const sample> sent);
    span<const sample> word() const { return d_word; }

    /// Valid until the next call.
    span<const sample> estimate(span<const sample> received);

private:
    buffer<sample> d_word;
    buffer<sample> d_gains; ///< one over the word's smoothed power
    buffer<sample> d_products;
    buffer<sample> d_channel;
};

} // namespace gr::cellsync::ofdm
