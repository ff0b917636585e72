// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/tdscdma/frame.h"
#include "standards/tdscdma/pulse_filter.h"

namespace gr::cellsync::tdscdma {

/// The clock errors that are tried.
struct clock_range {
    double lowest_ppm;
    double highest_ppm;
};

/// Says where in the subframe a SYNC-DL is likeliest, knowing neither code nor carrier
/// offset. Its evidence is that SYNC-DL and TS0's midamble repeat every subframe, and
/// that both are louder than the guards around SYNC-DL, where nobody sends.
///
/// It looks at `subframes` subframes from sample `first` on, and gives up to `count`
/// timings counted from there, best first and at least `spacing` samples apart.
std::vector<int> likeliest_timings(const levelled_signal& signal,
                                   int first,
                                   int subframes,
                                   clock_range clocks,
                                   int count,
                                   int spacing,
                                   scratch& memory);

} // namespace gr::cellsync::tdscdma
