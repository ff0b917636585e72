// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/maths.h"
#include "standards/nr/frame.h"

namespace gr::cellsync::nr {

/// The 32 bits that a PBCH carries, first bit highest: the MIB of TS 38.331 6.2.2, and
/// the timing bits of TS 38.212 7.1.1. Spare bits are kept, so that a block can be
/// rebuilt.
struct mib {
    struct field {
        int first;
        int width;
    };
    static constexpr field extension{ 0, 1 }; ///< 1 for a message that is no MIB
    static constexpr field high_sfn{ 1, 6 };
    static constexpr field common_scs{ 7, 1 }; ///< of SIB1: 0 for 15 kHz, 1 for 30
    static constexpr field low_k_ssb{ 8, 4 };
    static constexpr field dmrs_position{ 12, 1 }; ///< 0 for symbol 2, 1 for symbol 3
    static constexpr field coreset0{ 13, 4 };
    static constexpr field search_space0{ 17, 4 };
    static constexpr field not_barred{ 21, 1 };
    static constexpr field low_sfn{ 24, 4 };
    static constexpr field half_frame{ 28, 1 };
    static constexpr field high_k_ssb{ 29, 1 };

    /// From here up, `k_ssb` says that the cell sends no SIB1: TS 38.213 13.
    static constexpr int k_ssb_without_sib1 = 24;

    std::uint32_t payload = 0;

    int get(field part) const
    {
        return static_cast<int>(payload >> shift(part) & mask(part));
    }
    void set(field part, int value)
    {
        payload ^= (static_cast<std::uint32_t>(get(part) ^ value) & mask(part))
                   << shift(part);
    }

    int sfn() const { return 16 * get(high_sfn) + get(low_sfn); }
    int k_ssb() const { return 16 * get(high_k_ssb) + get(low_k_ssb); }
    int common_scs_khz() const { return 15 << get(common_scs); }

    /// As it is sent that many half-frames later.
    mib later(std::int64_t half_frames) const
    {
        const auto count = static_cast<int>(dsp::wrap<std::int64_t>(
            2 * sfn() + get(half_frame) + half_frames, std::int64_t{ 2 } * sfn_period));
        mib moved = *this;
        moved.set(half_frame, count);
        moved.set(low_sfn, count / 2);
        moved.set(high_sfn, count / 32);
        return moved;
    }

private:
    static int shift(field part) { return 32 - part.first - part.width; }
    static std::uint32_t mask(field part) { return (1U << part.width) - 1; }
};

} // namespace gr::cellsync::nr
