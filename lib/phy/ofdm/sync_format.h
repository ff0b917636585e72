// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ofdm/pair_codebook.h"

namespace gr::cellsync::ofdm {

// The synchronisation band is always read with this FFT. The rate and the frame are
// LTE's; a sync_format may have others.
constexpr double rate_hz = 1.92e6;
constexpr int fft_size = 128;
constexpr int frame_samples = 19200;
constexpr double frame_s = frame_samples / rate_hz;
constexpr int half_frame_samples = frame_samples / 2;

/// The turn of phase that a delay makes at a subcarrier, given their product in half
/// samples and subcarriers: exp(j pi product / fft_size), from a table.
sample half_sample_phase(int product);

/// What a caller asked for, as far as a search at `stage_rate_hz` reaches. `widest_hz`
/// is its reach at LTE's rate; beyond both, this throws std::invalid_argument.
double offset_in_reach(double max_offset_hz, double widest_hz, double stage_rate_hz);

/// One way to place the synchronisation symbols in each half of a frame. Positions are
/// those of the first sample after the prefix, from the start of the half.
struct sync_layout {
    int primary_position;
    int secondary_position;
    int prefix;
};

/// How the pair detector compares an S-SCH with the words.
enum class pair_detection {
    coherent,     ///< against the channel that the P-SCH shows
    non_coherent, ///< by the power of each symbol's correlation, as if the channel were
                  ///< flat
    in_turn ///< coherently: the first code alone, then the second codes that may follow
            ///< it
};

/// A P-SCH and an S-SCH in each half frame, on the same subcarriers.
struct sync_format {
    std::vector<buffer<sample>> primaries; ///< by P-SCH number; every value of modulus 1
    pair_codebook secondaries;
    std::vector<sync_layout> layouts; ///< the receiver tries all
    pair_detection detection = pair_detection::coherent;
    /// A word at the wrong offset may look like another, as chirps and Hadamard codes do.
    bool words_match_off_frequency = false;
    bool single_secondary = false; ///< decide on one S-SCH, as in a gap for measuring

    double rate_hz = ofdm::rate_hz;
    int half_frame_samples = ofdm::half_frame_samples; ///< an even number

    int subcarriers() const { return length(primaries.front()); }

    /// A cell's number from its group and P-SCH number.
    int cell_id(int group, int primary) const
    {
        return group * length(primaries) + primary;
    }

    /// The samples of a P-SCH, without its prefix.
    buffer<sample> primary_waveform(int primary) const;
};

} // namespace gr::cellsync::ofdm
