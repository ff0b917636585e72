// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/eutra/diversity.h"

namespace gr::cellsync::eutra {

namespace {

/// The two ports that carry the pair of elements from `element`.
std::array<int, 2> ports_of_pair(int ports, std::size_t element)
{
    if (ports == 2)
        return { 0, 1 };
    return element % 4 == 0 ? std::array{ 0, 2 } : std::array{ 1, 3 };
}

} // namespace

void precode(span<const sample> symbols, int ports, int port, span<sample> out)
{
    if (ports == 1) {
        std::copy(symbols.begin(), symbols.end(), out.begin());
        return;
    }
    const float level = std::sqrt(0.5F);
    for (std::size_t i = 0; i < symbols.size(); i += 2) {
        const auto [plain, crossed] = ports_of_pair(ports, i);
        const sample x0 = level * symbols[i];
        const sample x1 = level * symbols[i + 1];
        out[i] = port == plain ? x0 : port == crossed ? -std::conj(x1) : 0;
        out[i + 1] = port == plain ? x1 : port == crossed ? std::conj(x0) : 0;
    }
}

void combine(span<const sample> received,
             const port_channels& channels,
             int ports,
             span<sample> symbols)
{
    if (ports == 1) {
        for (std::size_t i = 0; i < received.size(); ++i)
            symbols[i] = received[i] * std::conj(channels[0][i]);
        return;
    }
    for (std::size_t i = 0; i < received.size(); i += 2) {
        const auto [plain, crossed] = ports_of_pair(ports, i);
        const sample* const a = &channels[plain][i];
        const sample* const b = &channels[crossed][i];
        const sample* const r = &received[i];
        symbols[i] = std::conj(a[0]) * r[0] + b[1] * std::conj(r[1]);
        symbols[i + 1] = std::conj(a[1]) * r[1] - b[0] * std::conj(r[0]);
    }
}

} // namespace gr::cellsync::eutra
