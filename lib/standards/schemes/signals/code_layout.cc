// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/signals/code_layout.h"

#include "dsp/maths.h"
#include "phy/ofdm/symbol_codec.h"
#include "standards/schemes/signals/sequences.h"
#include "support/errors.h"

#include <numeric>

namespace gr::cellsync::schemes {

namespace {

/// A symbol with only even frequencies has two equal halves.
std::vector<int> usable_subcarriers(const scheme& design)
{
    std::vector<int> usable;
    for (int k = 0; k < design.sent_sync_subcarriers(); ++k)
        if (design.timing != timing_kind::halves ||
            ofdm::symbol_codec::bin_of(k, design.sent_sync_subcarriers()) % 2 == 0)
            usable.push_back(k);
    return usable;
}

std::array<int, 2> code_lengths(const scheme& design, int room)
{
    const int share = design.layout == layout_kind::sum ? room : room / 2;
    const int first = require_range(
        "length", design.length.value_or(longest_length(design.family, share)), 4, room);
    const int usual = design.family_of(1) == design.family
                          ? first
                          : longest_length(design.family_of(1), share);
    const int second =
        require_range("second_length", design.second_length.value_or(usual), 4, room);
    if (design.layout == layout_kind::bands && !design.has_wide_pattern()
            ? first + second > room
            : std::max(first, second) > share)
        throw std::invalid_argument("codes of " + std::to_string(first) + " and " +
                                    std::to_string(second) + " chips do not fit on " +
                                    std::to_string(room) + " subcarriers in this layout");
    return { first, second };
}

} // namespace

code_layout::code_layout(const scheme& design)
    : d_subcarriers(design.sent_sync_subcarriers()),
      d_unseen((d_subcarriers - design.sync_subcarriers()) / 2),
      d_in_time(design.layout == layout_kind::time)
{
    const std::vector<int> usable = usable_subcarriers(design);
    const int room = length(usable);
    const auto lengths = code_lengths(design, room);
    const int stride = design.layout == layout_kind::interleaved ? 2 : 1;
    const int centred = (room - stride * std::max(lengths[0], lengths[1])) / 2;

    std::array<int, 2> starts{ 0, room - lengths[1] };
    if (design.layout == layout_kind::interleaved || design.layout == layout_kind::sum)
        starts = { centred, centred + stride - 1 };
    else if (design.has_wide_pattern()) // the middle holds a piece of each
        starts = { room / 2 - lengths[0], room / 2 };
    for (int place = 0; place < 2; ++place)
        for (int n = 0; n < lengths[place]; ++n)
            d_positions[place].push_back(usable[starts[place] + n * stride]);
}

std::vector<int> code_layout::seen_positions(int place) const
{
    std::vector<int> seen;
    for (const int position : d_positions[place])
        if (position >= d_unseen && position < d_subcarriers - d_unseen)
            seen.push_back(position - d_unseen);
    return seen;
}

buffer<sample> code_layout::seen_part(const buffer<sample>& values) const
{
    return { values.begin() + d_unseen, values.end() - d_unseen };
}

buffer<sample> code_layout::subcarriers(int place, span<const sample> chips) const
{
    buffer<sample> values(d_subcarriers);
    const float scale = 1 / std::sqrt(static_cast<float>(d_subcarriers));
    for (int n = 0; n < length(chips); ++n) {
        const int position = d_positions[place][n];
        if (!d_in_time) {
            values[position] = chips[n];
            continue;
        }
        // A pulse at the middle of its own part of the symbol.
        for (int k = 0; k < d_subcarriers; ++k)
            values[k] +=
                scale * chips[n] *
                dsp::phasor((d_subcarriers / 2.0 - k) * (position + 0.5) / d_subcarriers);
    }
    return values;
}

ofdm::pair_codebook::short_code shortened(span<const sample> subcarriers)
{
    std::vector<int> used;
    int stride = 0;
    for (int k = 0; k < length(subcarriers); ++k)
        if (subcarriers[k] != sample{}) {
            used.push_back(k);
            stride = std::gcd(stride, k - used.front());
        }
    ofdm::pair_codebook::short_code code{ used.front(), std::max(stride, 1), {} };
    for (int k = used.front(); k <= used.back(); k += code.stride)
        code.values.push_back(subcarriers[k]);
    return code;
}

} // namespace gr::cellsync::schemes
