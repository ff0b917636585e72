// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ofdm/pair_codebook.h"

#include "dsp/kernels.h"

#include <algorithm>

namespace gr::cellsync::ofdm {

int pair_codebook::intern(const short_code& code)
{
    const auto same =
        std::find_if(codes.begin(), codes.end(), [&](const short_code& other) {
            return other.first_subcarrier == code.first_subcarrier &&
                   other.stride == code.stride && other.values == code.values;
        });
    const auto index = static_cast<int>(same - codes.begin());
    if (same == codes.end())
        codes.push_back(code);
    return index;
}

void pair_codebook::word(int primary, int group, int block, span<sample> out) const
{
    std::fill(out.begin(), out.end(), 0);
    for (const int index : groups[group][block]) {
        const short_code& code = codes[index];
        for (int n = 0; n < length(code.values); ++n)
            out[code.first_subcarrier + n * code.stride] += code.values[n];
    }
    dsp::multiply(out, scrambling[primary].data(), out.data());
}

void pair_codebook::correlate(span<const sample> received,
                              span<sample> by_code,
                              buffer<sample>& gathered) const
{
    const short_code* place = nullptr; // the code whose subcarriers `gathered` holds
    for (int index = 0; index < length(codes); ++index) {
        const short_code& code = codes[index];
        if (place == nullptr || place->first_subcarrier != code.first_subcarrier ||
            place->stride != code.stride || gathered.size() != code.values.size()) {
            place = &code;
            gathered.resize(code.values.size());
            for (int n = 0; n < length(gathered); ++n)
                gathered[n] = received[code.first_subcarrier + n * code.stride];
        }
        by_code[index] = dsp::correlate(gathered, code.values.data());
    }
}

sample pair_codebook::correlate(span<const sample> received, int code) const
{
    const auto& [first_subcarrier, stride, values] = codes[code];
    if (stride == 1)
        return dsp::correlate(received.part(first_subcarrier, values.size()),
                              values.data());
    sample total = 0;
    for (int n = 0; n < length(values); ++n)
        total += received[first_subcarrier + n * stride] * std::conj(values[n]);
    return total;
}

} // namespace gr::cellsync::ofdm
