// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/frame.h"

#include <array>

/// The time and frequency structure of NB-IoT: one resource block with LTE's frames and
/// normal prefix, TS 36.211 10.2.2. Samples are those of 1.92 MS/s.
namespace gr::cellsync::nbiot {

using eutra::cell_ids;
using eutra::sfn_period;
using ofdm::fft_size;
using ofdm::frame_samples;
using ofdm::rate_hz;

constexpr int subcarriers = eutra::subcarriers_per_rb;
constexpr double carrier_width_hz = subcarriers * rate_hz / fft_size;
constexpr int slot_symbols = 7;
constexpr int symbols = 2 * slot_symbols; // of a subframe
constexpr int subframes = 10;             // of a frame
constexpr int subframe_samples = frame_samples / subframes;
constexpr double symbol_rate_hz = symbols * rate_hz / subframe_samples;

/// The signals of the search leave these to the control region of a host, in every mode.
constexpr int control_symbols = 3;
constexpr int sync_symbols = symbols - control_symbols;

// TS 36.211 10.2.4.4 and 10.2.7, TS 36.331 5.2.1.2a
constexpr int npbch_subframe = 0;
constexpr int sib1_subframe = 4;
constexpr int npss_subframe = 5;
constexpr int nsss_subframe = 9; // of even frames
constexpr int nsss_period = 8;   // in frames

constexpr int most_ports = 2;

/// A subcarrier's distance from the centre, in turns per sample. There is no gap at DC.
constexpr double subcarrier_turns(int subcarrier)
{
    return (subcarrier - (subcarriers - 1) / 2.0) / fft_size;
}

/// The first sample after the prefix, from the start of the subframe.
inline int symbol_position(int symbol)
{
    return eutra::frame_layout{}.position(symbol / slot_symbols, symbol % slot_symbols);
}

/// One subframe's elements, by subcarrier and then by symbol.
using subframe_grid = std::array<sample, std::size_t{ symbols } * subcarriers>;

constexpr int element(int symbol, int subcarrier)
{
    return symbol * subcarriers + subcarrier;
}

/// Where a carrier's frames lie in a dwell. Frames and subframes count on from
/// `frame_start`, in both directions.
struct timeline {
    double frame_start = 0; ///< in the dwell's samples
    double stretch = 1;     ///< received samples per transmitted sample
    double offset_hz = 0;

    double position(int subframe, int symbol) const
    {
        return frame_start +
               (double{ subframe_samples } * subframe + symbol_position(symbol)) *
                   stretch;
    }

    /// From `first` up to `end`.
    struct run {
        int first;
        int end;

        int size() const { return std::max(0, end - first); }
    };

    /// The subframes among `count` samples. One may lack a part of an outer symbol.
    run subframes_in(std::size_t count) const
    {
        constexpr double slack = fft_size / 8.0;
        const double each = subframe_samples * stretch;
        return { static_cast<int>(std::ceil((-slack - frame_start) / each)),
                 static_cast<int>(std::floor(
                     (static_cast<double>(count) + slack - frame_start) / each)) };
    }

    /// The frames that have this one of their subframes among `count` samples.
    run frames_with(int subframe, std::size_t count) const
    {
        const auto frame_from = [&](int any) {
            return static_cast<int>(std::ceil((any - subframe) / double{ subframes }));
        };
        const run all = subframes_in(count);
        return { frame_from(all.first), frame_from(all.end) };
    }
};

} // namespace gr::cellsync::nbiot
