// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::defaults {

// What the blocks of this family, and the classes behind them, default to.

namespace nbiot_npss_correlator {
constexpr double false_alarm_probability = 1e-2;
} // namespace nbiot_npss_correlator

namespace nbiot_nsss_detector {
constexpr double false_alarm_probability = 1e-2;
} // namespace nbiot_nsss_detector

namespace nbiot_npbch_decoder {
constexpr double false_alarm_probability = 1e-7;
} // namespace nbiot_npbch_decoder

namespace nbiot_sib1_decoder {
constexpr double combine_s = 5.12;
} // namespace nbiot_sib1_decoder

} // namespace gr::cellsync::defaults
