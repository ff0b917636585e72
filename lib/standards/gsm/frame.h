// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/maths.h"

#include <cstdint>

/// GSM's time and frequency: TS 45.002 4.3 and 7, TS 45.010 5.
namespace gr::cellsync::gsm {

constexpr double bit_rate_hz = 1625000.0 / 6;
constexpr double channel_spacing_hz = 200e3;
constexpr double tone_hz = bit_rate_hz / 4; ///< of the FCCH, above the carrier

constexpr int burst_bits = 148;
constexpr int timeslots = 8;
constexpr int frame_bits = 1250;
constexpr double frame_s = frame_bits / bit_rate_hz;
constexpr int multiframe = 51;
constexpr int hyperframe = 26 * multiframe * 2048;

constexpr int colour_codes = 8;
constexpr int cell_ids = colour_codes * colour_codes; ///< BSIC = 8 NCC + BCC

/// The stages see several channels at once, at a rate that the front end makes cheaply.
constexpr double rate_hz = 1152e3;
constexpr double reach_hz = 385e3; ///< of a carrier that the stream holds whole
constexpr double samples_per_bit = rate_hz / bit_rate_hz;
constexpr double frame_samples = frame_bits * samples_per_bit;

/// What timeslot 0 of the beacon carries. Of `other`, only the training bits are used.
enum class logical_channel { fcch, sch, bcch, other };

constexpr int sync_period = 10; ///< in frames; the last of a multiframe is one longer
constexpr int first_bcch_frame = 2;
constexpr int block_bursts = 4;

inline int frame_number_of(std::int64_t frame)
{
    return static_cast<int>(dsp::wrap<std::int64_t>(frame, hyperframe));
}

inline int place_in_multiframe(std::int64_t frame)
{
    return frame_number_of(frame) % multiframe;
}

inline logical_channel channel_of(std::int64_t frame)
{
    const int place = place_in_multiframe(frame);
    if (place % sync_period == 0 && place != multiframe - 1)
        return logical_channel::fcch;
    if (place % sync_period == 1)
        return logical_channel::sch;
    return place < first_bcch_frame + block_bursts ? logical_channel::bcch
                                                   : logical_channel::other;
}

/// The message that a BCCH block is due to carry: TS 45.002 6.3.1.3.
enum class scheduled { si3, si4, other };

inline scheduled schedule_of(std::int64_t frame)
{
    const int turn = frame_number_of(frame) / multiframe % 4;
    return turn == 2 ? scheduled::si3 : turn == 3 ? scheduled::si4 : scheduled::other;
}

} // namespace gr::cellsync::gsm
