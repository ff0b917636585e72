// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::defaults {

// What the blocks of this family, and the classes behind them, default to.

namespace wcdma_hgc_correlator {
constexpr double false_alarm_probability = 1e-2;
constexpr int frames = 10;
constexpr int max_peaks = 12;
constexpr int mask_chips = 8;
} // namespace wcdma_hgc_correlator

namespace wcdma_ssc_decoder {
constexpr double false_alarm_probability = 1e-3;
constexpr double tentative_probability = 0.05;
constexpr int votes = 3;
} // namespace wcdma_ssc_decoder

namespace wcdma_scrambling_correlator {
constexpr double false_alarm_probability = 1e-8;
constexpr int frames = 5;
constexpr int votes = 4;
} // namespace wcdma_scrambling_correlator

namespace wcdma_bch_decoder {
constexpr int fingers = 8;
} // namespace wcdma_bch_decoder

namespace wcdma_source {
constexpr double sch_db = -12;
constexpr double pccpch_db = -12;
} // namespace wcdma_source

} // namespace gr::cellsync::defaults
