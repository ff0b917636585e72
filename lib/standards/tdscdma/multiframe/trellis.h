// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/tdscdma/frame.h"

#include <array>

namespace gr::cellsync::tdscdma {

/// States count from 0 here: the four subframes of S1, then the four of S2.
constexpr int states = 2 * subframes_per_multiframe;
constexpr std::array<const char*, 2> sequence_names{ "S1", "S2" };

constexpr int sequence_of(int state) { return state / subframes_per_multiframe; }
constexpr int place_of(int state) { return state % subframes_per_multiframe; }

/// The state at the same place of the other sequence.
constexpr int counterpart(int state)
{
    return (state + subframes_per_multiframe) % states;
}

/// By what a state turns SYNC-DL against the midamble: TS 25.223 8.1.1.
sample state_phasor(int state);

/// The likeliest run of states.
struct state_path {
    std::vector<int> states_passed; ///< one for each value
    sample metric;                  ///< the values' sum, each turned back by its state
    float rival = 0; ///< the largest modulus with another multiframe timing
};

/// Runs the trellis, from cleared metrics, over one or more values.
state_path best_path(span<const sample> values);

} // namespace gr::cellsync::tdscdma
