// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "core/stage_options.h"
#include "phy/ofdm/expectation.h"
#include "standards/schemes/definition/scheme.h"

namespace gr::cellsync::schemes {

/// Whether a cell fits the neighbours, the antennas and the first-layer group of the
/// hints.
bool is_wanted(const scheme& design, const search_hints& hints, const identity& who);

/// The hints as the detectors take them. Throws std::invalid_argument when no cell of the
/// scheme can fit them.
ofdm::expectation expectation_of(const scheme& design, const stage_options& options);

} // namespace gr::cellsync::schemes
