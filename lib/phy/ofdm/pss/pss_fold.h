// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ofdm/pss/pss_folder.h"

namespace gr::cellsync::ofdm {

/// What one filter at one offset makes of the dwell in a pss_folder. Each thread keeps
/// one in its scratch memory.
class pss_fold
{
public:
    /// Folds the whole dwell, or if `briefly` only its middle frame.
    void fold(const pss_folder& folder,
              const pss_folder::filter& matched,
              int shift_bins,
              bool briefly,
              scratch& memory);

    /// For each lag of a half frame, the best sum over the lines of drift.
    span<const std::uint16_t> sums() const;

    /// Times this, noise gives 1 per half frame.
    float scale() const { return d_scale; }

    /// How many half frames the first whole_lags() sum; the later ones have one fewer.
    int half_frames() const { return d_end_period - d_first_period; }
    int whole_lags() const;

    double drift_ppm(int lag) const;

private:
    using row = dsp::filter_bank::row;

    float correlate(const pss_folder::filter& matched,
                    int first_bin,
                    float gain,
                    scratch& memory);
    void fill_margins();
    std::uint16_t power_at(int period, int lag) const;

    const pss_folder* d_folder = nullptr;
    int d_first_period = 0;
    int d_end_period = 0;
    int d_first_line = 0;
    span<const int> d_lines;
    float d_scale = 0;
    buffer<row> d_powers; ///< for each half frame, its strips with their margins
    buffer<row> d_folded;
    buffer<std::uint16_t> d_sums;
};

} // namespace gr::cellsync::ofdm
