// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::defaults {

// What the blocks of this family, and the classes behind them, default to.

namespace lte_pilot_verifier {
constexpr double false_alarm_probability = 1e-7;
} // namespace lte_pilot_verifier

namespace lte_pbch_decoder {
constexpr double false_alarm_probability = 1e-6;
constexpr double repeat_s = 2;
} // namespace lte_pbch_decoder

namespace lte_sib1_decoder {
constexpr double retry_s = 5;
} // namespace lte_sib1_decoder

} // namespace gr::cellsync::defaults
