// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::defaults {

// What the blocks of this family, and the classes behind them, default to.

namespace nr {
constexpr int scs_khz = 15; // as a front_end that is told only "nr"
constexpr double sample_rate = 15.36e6;
} // namespace nr

namespace nr_pss_correlator {
constexpr double false_alarm_probability = 5e-6;
constexpr double weak_search_s = 0.4;
} // namespace nr_pss_correlator

namespace nr_sss_detector {
constexpr double false_alarm_probability = 0.02;
} // namespace nr_sss_detector

namespace nr_pbch_decoder {
constexpr double false_alarm_probability = 1e-9;
} // namespace nr_pbch_decoder

namespace nr_sib1_decoder {
constexpr double retry_s = 2;
} // namespace nr_sib1_decoder

} // namespace gr::cellsync::defaults
