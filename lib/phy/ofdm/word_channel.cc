// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/word_channel.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"

namespace gr::cellsync::ofdm {

namespace {

/// A triangular sum over neighbouring subcarriers: wide enough to leave most of another
/// cell alone, narrow enough to follow echoes of a few microseconds.
void smooth(span<const sample> in, buffer<sample>& out)
{
    constexpr int reach = 6;
    out.assign(in.size(), 0);
    for (int step = -reach; step <= reach; ++step)
        dsp::add_scaled(in.part(std::max(step, 0), length(in) - std::abs(step)),
                        static_cast<float>(reach + 1 - std::abs(step)),
                        &out[std::max(-step, 0)]);
}

} // namespace

void word_channel::set_word(span<const sample> sent)
{
    d_word.assign(sent.begin(), sent.end());
    d_products.resize(sent.size());
    std::transform(sent.begin(), sent.end(), d_products.begin(), dsp::power);
    smooth(d_products, d_gains);
    for (sample& gain : d_gains)
        gain = gain.real() > 0 ? 1 / gain.real() : 0;
}

span<const sample> word_channel::estimate(span<const sample> received)
{
    for (std::size_t k = 0; k < d_word.size(); ++k)
        d_products[k] = received[k] * std::conj(d_word[k]);
    smooth(d_products, d_channel);
    dsp::multiply(d_channel, d_gains.data(), d_channel.data());
    return d_channel;
}

} // namespace gr::cellsync::ofdm
