// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/maths.h"
#include "phy/ofdm/sync_format.h"

/// The time and frequency structure of LTE. Samples are those of 1.92 MS/s.
namespace gr::cellsync::eutra {

constexpr int cell_ids = 504;          // TS 36.211 6.11
constexpr int subcarriers_per_rb = 12; // TS 36.211 6.2.3
constexpr int central_rbs = 6;         // the part that every bandwidth has
constexpr int central_subcarriers = central_rbs * subcarriers_per_rb;
constexpr int slots_per_frame = 20; // TS 36.211 4.1
constexpr int slot_samples = ofdm::frame_samples / slots_per_frame;
constexpr int sfn_period = 1024; // TS 36.331 6.2.2
constexpr int most_ports = 4;

/// One of the four frame layouts that a blind search must tell apart.
struct frame_layout {
    static constexpr int count = 4;

    bool tdd = false;
    bool extended_cp = false;

    /// Its place among the layouts of the synchronisation signals, and back.
    int index() const { return (tdd ? 2 : 0) + (extended_cp ? 1 : 0); }
    static frame_layout from_index(int index)
    {
        return { index / 2 == 1, index % 2 == 1 };
    }

    // TS 36.211 table 6.12-1
    int symbols_per_slot() const { return extended_cp ? 6 : 7; }
    int prefix(int symbol) const { return extended_cp ? 32 : symbol == 0 ? 10 : 9; }

    /// The first sample after the prefix, from the start of slot 0.
    int position(int slot, int symbol) const
    {
        return slot * slot_samples + prefix(0) + symbol * (ofdm::fft_size + prefix(1));
    }

    struct place {
        int slot;
        int symbol;
    };
    /// In the first half of the frame: TS 36.211 6.11.1.2 and 6.11.2.2.
    place pss() const { return tdd ? place{ 2, 2 } : place{ 0, symbols_per_slot() - 1 }; }
    place sss() const
    {
        return tdd ? place{ 1, symbols_per_slot() - 1 }
                   : place{ 0, symbols_per_slot() - 2 };
    }

    /// Of TDD, only subframes 0 and 5 are whole downlink subframes in every
    /// configuration.
    bool surely_downlink(int slot) const { return !tdd || dsp::wrap(slot, 10) < 2; }
};

/// Where one cell lies in a dwell. Slots count on from `frame_start`, in both directions.
struct cell_track {
    int pci = 0;
    frame_layout layout;
    double frame_start = 0; ///< in the dwell's samples
    double stretch = 1;     ///< received samples per transmitted sample
    double offset_hz = 0;

    double position(int slot, int symbol) const
    {
        return frame_start + layout.position(slot, symbol) * stretch;
    }
    double frame_length() const { return ofdm::frame_samples * stretch; }

    /// The slot that holds the dwell's first sample.
    int first_slot() const
    {
        return static_cast<int>(std::floor(-frame_start / (slot_samples * stretch)));
    }
};

} // namespace gr::cellsync::eutra
