// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/broken_ridge.h"
#include "dsp/fft.h"
#include "standards/wcdma/receiver/despreader.h"

#include <optional>

namespace gr::cellsync::wcdma {

/// The farthest that a path may lie from the strongest, either way: 22 microseconds.
constexpr int longest_delay = 168;
constexpr int most_paths = 24;

/// What the CPICH shows of a cell's paths, timing and frequency in short runs spread over
/// a stream. It costs a tenth of despreading the whole.
class path_finder
{
public:
    struct paths {
        double timing; ///< of the strongest, in samples from the cell's
        /// All with power, from the strongest's sample, best first.
        std::vector<int> delays;
        double power_over_peak; ///< of all paths, over that of the first of `delays`
    };

    /// A straight line through the timing of the strongest path.
    struct drift {
        double ppm;
        double error_ppm;
        ridge_part part; ///< the runs that it was drawn through
    };

    /// Looks at `delays` in runs of 1 ms; empty when the cell is too weak to show at any.
    std::optional<paths> find(const chip_stream& stream,
                              const placed_cell& cell,
                              span<const int> delays,
                              int most_runs);

    /// Its error is infinite when too little was seen.
    drift measure_drift(const chip_stream& stream, const placed_cell& cell);

    /// Where a cell that crosses its track runs instead.
    struct course {
        double ppm;
        double delay; ///< at its frame_start
    };
    std::optional<course> find_course(const chip_stream& stream, const placed_cell& cell);

    /// Of the strongest path: see utra::tilt_meter.
    std::optional<double> measure_tilt_db(const chip_stream& stream,
                                          const placed_cell& cell);

    /// Symbols show a frequency only modulo their rate. This asks the chips whether the
    /// pilot lies a multiple of that rate away.
    bool is_alias(const chip_stream& stream, const placed_cell& cell);

private:
    /// Fills d_powers with one value per run and delay. Returns the noise in each.
    float correlate(const chip_stream& stream,
                    const placed_cell& cell,
                    span<const int> delays,
                    int runs);

    despreader d_despreader;
    buffer<float> d_powers;
    dsp::fft d_spectrum{ symbol_chips, dsp::fft::direction::forward };
};

} // namespace gr::cellsync::wcdma
