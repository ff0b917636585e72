// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/subframe_receiver.h"

#include "dsp/kernels.h"

namespace gr::cellsync::lte {

namespace {
constexpr std::size_t noise_group = 4; // elements that share a noise level
} // namespace

void subframe_receiver::select(const cell_format& cell, int subframe)
{
    d_cell = cell;
    d_channel.estimate(d_grid, cell, subframe);
}

void subframe_receiver::gather(span<const element> elements)
{
    d_received.resize(elements.size());
    d_symbols.assign(elements.size(), 0);
    for (std::size_t i = 0; i < elements.size(); ++i)
        d_received[i] = d_grid[elements[i]];
    for (int port = 0; port < d_cell.ports; ++port) {
        d_channels[port].resize(elements.size());
        for (std::size_t i = 0; i < elements.size(); ++i)
            d_channels[port][i] = d_channel.at(port, elements[i]);
    }
}

/// Other cells hit some symbols and elements and spare others, so the noise is taken to
/// be half the usual power in the symbol and half that of the group itself. This is the
/// likelihood under Student's t, and costs little when the noise is Gaussian.
void subframe_receiver::estimate_noise(span<const element> elements)
{
    d_noise.assign((elements.size() + noise_group - 1) / noise_group, 0);
    for (std::size_t i = 0; i < elements.size(); ++i)
        d_noise[i / noise_group] += dsp::power(d_received[i]);
    // Where the input ends there is no noise either, and no certainty.
    const float least =
        dsp::energy(d_channels[0]) / static_cast<float>(4 * d_noise.size()) + 1e-12F;

    for (int symbol = 0; symbol < d_cell.symbols(); ++symbol) {
        d_powers.clear();
        for (std::size_t i = 0; i < d_noise.size(); ++i)
            if (elements[i * noise_group].symbol == symbol)
                d_powers.push_back(d_noise[i]);
        if (d_powers.empty())
            continue;
        const float usual = std::max(dsp::median_in_place(d_powers), least);
        for (std::size_t i = 0; i < d_noise.size(); ++i)
            if (elements[i * noise_group].symbol == symbol)
                d_noise[i] += usual;
    }
}

span<const float> subframe_receiver::soft_bits(span<const element> elements,
                                               dsp::gold_sequence scrambling)
{
    if (elements.empty())
        return {};
    gather(elements);
    combine(d_received, d_channels, d_cell.ports, d_symbols);

    estimate_noise(elements);

    d_soft.resize(2 * elements.size());
    for (std::size_t i = 0; i < elements.size(); ++i) {
        const float weight = 1 / d_noise[i / noise_group];
        const sample signs = scrambling.next_qpsk();
        d_soft[2 * i] = weight * signs.real() * d_symbols[i].real();
        d_soft[2 * i + 1] = weight * signs.imag() * d_symbols[i].imag();
    }
    return d_soft;
}

void subframe_receiver::subtract(const burst& sent)
{
    gather(sent.elements);
    d_precoded.resize(sent.symbols.size());
    for (int port = 0; port < d_cell.ports; ++port) {
        precode(sent.symbols, d_cell.ports, port, d_precoded);
        dsp::add_product(d_precoded, d_channels[port].data(), d_symbols.data());
    }
    const float gain = dsp::correlate(d_received, d_symbols.data()).real() /
                       (dsp::energy(d_symbols) + 1e-12F);
    for (std::size_t i = 0; i < sent.elements.size(); ++i)
        d_grid[sent.elements[i]] -= gain * d_symbols[i];
}

} // namespace gr::cellsync::lte
