// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::defaults {

// What the blocks of this family, and the classes behind them, default to.

namespace gsm_fcch_detector {
constexpr double false_alarm_probability = 1e-5;
} // namespace gsm_fcch_detector

namespace gsm_sch_decoder {
constexpr double false_alarm_probability = 1e-8;
} // namespace gsm_sch_decoder

namespace gsm_bcch_decoder {
constexpr bool combine_repeats = true;
} // namespace gsm_bcch_decoder

} // namespace gr::cellsync::defaults
