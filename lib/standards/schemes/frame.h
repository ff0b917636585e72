// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ofdm/sync_format.h"

/// The frame that every scheme shares: 20 slots, each with two symbols of pilots.
namespace gr::cellsync::schemes {

constexpr int slots_per_frame = 20;
constexpr int slot_samples = ofdm::frame_samples / slots_per_frame;
constexpr double subcarrier_hz = ofdm::rate_hz / ofdm::fft_size;

/// All that a search uses lies on these; a wider cell has only traffic beside them.
constexpr int central_subcarriers = 72;
constexpr int primary_subcarriers = 64;

/// What the front end's filter leaves beside them.
constexpr double widest_offset_hz = 250e3;

enum class prefix_kind { normal, extended };
inline constexpr std::array prefix_names{ "normal", "extended" };

/// The symbols of a slot, in samples at 1.92 MS/s.
class slot_format
{
public:
    explicit slot_format(prefix_kind kind) : d_extended(kind == prefix_kind::extended) {}

    int symbols() const { return d_extended ? 6 : 7; }
    double symbol_samples() const
    {
        return static_cast<double>(slot_samples) / symbols();
    }

    /// The first symbol's prefix takes the sample that is left over.
    int prefix(int symbol = 1) const { return d_extended ? 32 : symbol == 0 ? 10 : 9; }

    /// Of the first sample after the prefix, from the start of slot 0.
    int position(int slot, int symbol) const
    {
        return slot * slot_samples + prefix(0) + symbol * (ofdm::fft_size + prefix());
    }

private:
    bool d_extended;
};

/// Where one cell's frames lie in a dwell.
struct cell_track {
    slot_format slot;
    double frame_start; ///< in the dwell's samples
    double stretch;     ///< received samples per transmitted sample
    double offset_hz;

    double frame_length() const { return ofdm::frame_samples * stretch; }
    double at(int slot_number, int symbol) const
    {
        return frame_start + slot.position(slot_number, symbol) * stretch;
    }
};

} // namespace gr::cellsync::schemes
