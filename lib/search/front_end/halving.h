// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/front_end/band_memory.h"
#include "search/front_end/tuning.h"

/// The middle of the input at a half of its rate, a quarter and so on. For a few such
/// streams, filters cost a fraction of the FFTs of a `band_memory`.
namespace gr::cellsync::halving {

/// How often the input's rate is halved to make the stream; empty if it cannot be made
/// so.
std::optional<int> steps_to(const tuning& stream);

/// How many samples of the stream are complete.
std::int64_t end(const look_back& input, int steps);

/// Writes samples `first` onwards, and returns their energy. Where the rest of the input
/// is so much stronger that what folds could pass for a cell, they come from its `band`.
double read(const look_back& input,
            const band_memory& band,
            int steps,
            std::int64_t first,
            span<sample> out,
            scratch& memory);

} // namespace gr::cellsync::halving
