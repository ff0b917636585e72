// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::defaults {

// What the blocks of this family, and the classes behind them, default to.

namespace pss_correlator {
constexpr double false_alarm_probability = 4e-6;
} // namespace pss_correlator

namespace ssch_pair_detector {
constexpr double false_alarm_probability = 0.02;
} // namespace ssch_pair_detector

namespace gcl_timing_correlator {
constexpr double false_alarm_probability = 0.2;
} // namespace gcl_timing_correlator

namespace gcl_code_detector {
constexpr double false_alarm_probability = 0.02;
} // namespace gcl_code_detector

namespace ofdm_pilot_verifier {
constexpr double false_alarm_probability = 1e-8;
} // namespace ofdm_pilot_verifier

} // namespace gr::cellsync::defaults
