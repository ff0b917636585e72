// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <array>

/// The downlink of FR1 in time and frequency: TS 38.211 4 and 7.4.3, TS 38.213 4.1.
namespace gr::cellsync::nr {

constexpr int cell_ids = 1008;
constexpr int roots = 3; ///< of the PSS; the PCI is 3 * group + root
constexpr int groups = cell_ids / roots;

constexpr double frame_s = 0.01;
constexpr double half_frame_s = frame_s / 2;
constexpr int sfn_period = 1024;
constexpr int symbols_per_slot = 14;
constexpr int subcarriers_per_rb = 12;

/// What a phone's first search assumes, and so what standalone cells use.
constexpr double usual_period_s = 0.02;
constexpr int longest_period_ms = 160;

// The stages run at this many samples per subcarrier spacing, whichever that is.
constexpr int fft_size = 256;
constexpr int prefix_samples = 18;
constexpr int symbol_samples = fft_size + prefix_samples;

// The SS/PBCH block.
constexpr int block_symbols = 4;
constexpr int block_subcarriers = 240;
constexpr int block_centre = block_subcarriers / 2; ///< the subcarrier that names it
constexpr int sync_length = 127;                    ///< of PSS and SSS
constexpr int sync_first = 56;                      ///< their lowest subcarrier
constexpr int sync_lowest_bin = sync_first - block_centre;
constexpr int sss_symbol = 2;
constexpr int most_beams = 8;

/// Whether `count` samples hold all but the PSS of a block whose first prefix ends at
/// `position`.
inline bool holds_block(double position, int count)
{
    return position >= 0 && position + 3 * symbol_samples + fft_size - 3 <= count;
}

/// Subcarriers `begin` up to `end`.
struct subcarrier_range {
    int begin = 0;
    int end = 0;

    int size() const { return end - begin; }
};

/// The resource elements of a block, symbol after symbol.
struct block_grid {
    std::array<sample, std::size_t{ block_symbols } * block_subcarriers> values{};

    span<sample> symbol(std::size_t index)
    {
        return span<sample>(values).part(index * block_subcarriers, block_subcarriers);
    }
    span<const sample> symbol(std::size_t index) const
    {
        return { &values[index * block_subcarriers], block_subcarriers };
    }
};

/// A subcarrier spacing, and what follows from it.
class numerology
{
public:
    /// Throws std::invalid_argument unless it is 15 or 30.
    explicit numerology(int scs_khz);

    int scs_khz() const { return d_scs_khz; }
    double spacing_hz() const { return 1e3 * d_scs_khz; }
    double rate_hz() const { return fft_size * spacing_hz(); }
    int slots_per_ms() const { return d_scs_khz / 15; }
    int slots_per_frame() const { return 10 * slots_per_ms(); }

    /// From one symbol to the next, where no long prefix lies between.
    double symbol_s() const { return symbol_samples / rate_hz(); }

    /// When the prefix of a symbol ends, both counted from the start of a half-frame.
    double time_s(int symbol) const
    {
        constexpr double long_prefix_extra_s = 16 / 30.72e6; // once in 0.5 ms
        const int long_prefixes = symbol / (7 * slots_per_ms()) + 1;
        return symbol * symbol_s() + prefix_samples / rate_hz() +
               long_prefixes * long_prefix_extra_s;
    }

private:
    int d_scs_khz;
};

/// Where the blocks of a burst lie. Case A, at 15 kHz, has the symbols of case C.
struct burst_pattern {
    bool is_case_b = false;
    int candidates = 4; ///< L_max: 4 or 8

    /// From the start of the half-frame.
    int first_symbol(int index) const
    {
        constexpr std::array case_b{ 4, 8, 16, 20 };
        return is_case_b ? case_b[index % 4] + 28 * (index / 4)
                         : 2 + 6 * (index % 2) + 14 * (index / 2);
    }

    /// Which of the eight DM-RS sequences a block has: TS 38.211 7.4.1.4.1.
    int pilot_index(int index, int half_frame) const
    {
        return candidates == 4 ? index + 4 * half_frame : index;
    }
};

} // namespace gr::cellsync::nr
