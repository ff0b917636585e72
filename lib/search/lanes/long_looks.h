// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cstdint>

namespace gr::cellsync {

/// While single dwells show nothing, several are searched as one, which reaches deeper.
/// That is extra work, so it grows rare. This says when.
class long_looks
{
public:
    /// With 0 dwells `joined`, never. `stride` is that of the revisit time.
    long_looks(int joined, int stride)
        : d_joined(joined), d_stride(stride), d_next_end(joined)
    {
    }

    void begin_dwell() { ++d_dwells; }
    bool keeps_dwell() const
    {
        return d_dwells <= d_next_end && d_dwells + d_joined > d_next_end;
    }
    bool ends_with_dwell() const { return d_dwells == d_next_end; }

    /// Plans the next, after one that has ended.
    void repeat(bool found)
    {
        constexpr std::int64_t longest_pause = 128;
        const bool is_soon = found || (d_dwells == d_joined && d_stride == 1);
        d_next_end +=
            d_stride * (is_soon ? d_joined : std::min(3 * d_dwells, longest_pause));
    }

    void stop() { d_next_end = 0; }

private:
    std::int64_t d_joined;
    std::int64_t d_stride;
    std::int64_t d_next_end; ///< counted in dwells
    std::int64_t d_dwells = 0;
};

} // namespace gr::cellsync
