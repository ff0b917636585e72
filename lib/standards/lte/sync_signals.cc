// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sync_signals.h"

#include "standards/lte/frame.h"

namespace gr::cellsync::lte {

namespace {

constexpr std::array<int, 3> pss_roots{ 25, 29, 34 }; // TS 36.211 table 6.11.1.1-1
constexpr int short_length = 31;
constexpr int groups = 168;

using m_sequence = std::array<float, short_length>;

buffer<sample> zadoff_chu(int root)
{
    buffer<sample> values;
    for (int n = 0; n < 63; ++n)
        if (n != 31) // it would fall on DC
            values.push_back(dsp::phasor(-root * n * (n + 1) / 126.0));
    return values;
}

/// x(i + 5) is the sum of x(i + tap), from 0 0 0 0 1: TS 36.211 6.11.2.1.
m_sequence make_m_sequence(std::initializer_list<int> taps)
{
    m_sequence x{ 1, 1, 1, 1, -1 };
    for (int i = 0; i + 5 < short_length; ++i) {
        x[i + 5] = 1;
        for (const int tap : taps)
            x[i + 5] *= x[i + tap];
    }
    return x;
}

float shifted(const m_sequence& x, int n) { return x[n % short_length]; }

/// m0 and m1 of TS 36.211 6.11.2.1.
std::array<int, 2> short_code_numbers(int group)
{
    const int q_prime = group / 30;
    const int q = (group + q_prime * (q_prime + 1) / 2) / 30;
    const int m_prime = group + q * (q + 1) / 2;
    const int m0 = m_prime % short_length;
    return { m0, (m0 + m_prime / short_length + 1) % short_length };
}

ofdm::pair_codebook make_sss()
{
    const m_sequence s = make_m_sequence({ 0, 2 });
    const m_sequence c = make_m_sequence({ 0, 3 });
    const m_sequence z = make_m_sequence({ 0, 1, 2, 4 });

    ofdm::pair_codebook codebook;
    for (int root = 0; root < length(pss_roots); ++root) {
        auto& scrambling = codebook.scrambling.emplace_back();
        for (int n = 0; n < short_length; ++n)
            scrambling.insert(scrambling.end(),
                              { shifted(c, n + root), shifted(c, n + root + 3) });
    }

    // The even subcarriers come first, so code m is the m-th shift.
    ofdm::pair_codebook::short_code code{ 0, 2, buffer<sample>(short_length) };
    for (int m = 0; m < short_length; ++m) {
        for (int n = 0; n < short_length; ++n)
            code.values[n] = shifted(s, n + m);
        codebook.codes.push_back(code);
    }
    code.first_subcarrier = 1;
    const auto pair = [&](int first, int second) {
        for (int n = 0; n < short_length; ++n)
            code.values[n] = shifted(s, n + second) * shifted(z, n + first % 8);
        return ofdm::pair_codebook::pair{ first, codebook.intern(code) };
    };
    for (int group = 0; group < groups; ++group) {
        const auto [m0, m1] = short_code_numbers(group);
        codebook.groups.push_back({ pair(m0, m1), pair(m1, m0) });
    }
    return codebook;
}

ofdm::sync_format make_format()
{
    ofdm::sync_format format;
    for (const int root : pss_roots)
        format.primaries.push_back(zadoff_chu(root));
    format.secondaries = make_sss();
    for (int index = 0; index < frame_layout::count; ++index) {
        const auto layout = frame_layout::from_index(index);
        format.layouts.push_back(
            { layout.position(layout.pss().slot, layout.pss().symbol),
              layout.position(layout.sss().slot, layout.sss().symbol),
              layout.prefix(1) });
    }
    return format;
}

} // namespace

const ofdm::sync_format& sync_signals()
{
    static const ofdm::sync_format format = make_format();
    return format;
}

} // namespace gr::cellsync::lte
