// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/tdscdma_trellis.h>

namespace gr::cellsync::defaults {

// What the blocks of this family, and the classes behind them, default to.

namespace tdscdma_dwpts_correlator {
constexpr double false_alarm_probability = 1e-7;
constexpr double effort = 2;
} // namespace tdscdma_dwpts_correlator

namespace tdscdma_midamble_detector {
constexpr double false_alarm_probability = 1e-10;
} // namespace tdscdma_midamble_detector

namespace tdscdma_phase_extractor {
constexpr const char* paths = "combined";
} // namespace tdscdma_phase_extractor

namespace tdscdma_multiframe_tracker {
constexpr int subframes = tdscdma_trellis::usual_subframes;
constexpr double error_probability = 0.02;
} // namespace tdscdma_multiframe_tracker

namespace tdscdma_bch_decoder {
constexpr double false_alarm_probability = 1e-10;
} // namespace tdscdma_bch_decoder

} // namespace gr::cellsync::defaults
