// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search.h>

namespace gr::cellsync {

struct found_rate {
    double sample_rate = 0;

    /// Whether it is a round rate, within a crystal's error of what was measured. If not,
    /// it is the measured one, which holds that error: neither `clock_ppm` nor a channel
    /// can then be told.
    bool is_nominal = false;

    /// The cell was seen too briefly to show its drift, so the rate may be 0.1 % off.
    bool is_rough = false;

    /// One at which the cells decode just as well, as another subcarrier spacing.
    std::optional<double> or_else;
};

/// find_rate() reads no more than this many samples.
constexpr std::size_t rate_search_samples = std::size_t{ 1 } << 21;

/// Finds the sample rate from the cells' own clocks: a rate is only given when a search
/// at it finds a cell. Of the options, the standards, scheme, offset and threads count.
/// A `sample_rate` there is one that has failed. The signal's rhythms suggest the rates
/// to try, which costs little on noise; `tries_usual` adds those that radios are often
/// set to.
CELLSYNC_API std::optional<found_rate> find_rate(const std::complex<float>* samples,
                                                 std::size_t count,
                                                 const search_options& options,
                                                 bool tries_usual = true);

} // namespace gr::cellsync
