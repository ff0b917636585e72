// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/findings.h"

namespace gr::cellsync::nr {

/// Signal generators are known to send some blocks of a burst whole slots from their
/// places, which makes two timings of one cell. Findings that agree in all else, their
/// frame numbers included, and that share no beam, become one: with the timing of the
/// lowest beam.
void join_misplaced_beams(const numerology& spacing, std::vector<found_cell>& cells);

} // namespace gr::cellsync::nr
