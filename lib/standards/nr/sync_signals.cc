// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sync_signals.h"

#include "dsp/fft.h"
#include "dsp/maths.h"

namespace gr::cellsync::nr {

namespace {

/// x(i + 7) = x(i + tap) + x(i), where x(i) is bit i of `state` at first.
constexpr sync_sequence m_sequence(unsigned state, int tap, int shift = 0)
{
    sync_sequence values{};
    for (int n = 0; n < sync_length; ++n) {
        values[(n + sync_length - shift) % sync_length] = (state & 1U) != 0 ? -1 : 1;
        state = (state >> 1) | (((state ^ (state >> tap)) & 1U) << 6);
    }
    return values;
}

constexpr unsigned pss_start = 0b1110110;
constexpr std::array primaries{ m_sequence(pss_start, 4),
                                m_sequence(pss_start, 4, 43),
                                m_sequence(pss_start, 4, 86) };
constexpr sync_sequence first_factor = m_sequence(1, 4);
constexpr sync_sequence second_factor = m_sequence(1, 1);

} // namespace

const sync_sequence& pss(int root) { return primaries.at(root); }
const sync_sequence& sss_first_factor() { return first_factor; }
const sync_sequence& sss_second_factor() { return second_factor; }

buffer<sample> pss_waveform(int root, int size, double delay)
{
    dsp::fft modulator(size, dsp::fft::direction::inverse);
    for (int n = 0; n < sync_length; ++n) {
        const int bin = sync_lowest_bin + n;
        modulator.input()[dsp::wrap(bin, size)] =
            pss(root)[n] * dsp::phasor(-bin * delay / size);
    }
    const auto symbol = modulator.run();
    return { symbol.begin(), symbol.end() };
}

sync_sequence sss(int pci)
{
    sync_sequence values;
    for (int n = 0; n < sync_length; ++n)
        values[n] = first_factor[(n + sss_first_shift(pci)) % sync_length] *
                    second_factor[(n + pci / roots % sss_second_shifts) % sync_length];
    return values;
}

} // namespace gr::cellsync::nr
