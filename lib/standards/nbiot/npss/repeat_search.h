// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "dsp/fft.h"
#include "standards/nbiot/frame.h"

namespace gr::cellsync::nbiot {

/// Where an NPSS may lie, to a quarter of a symbol and 15 kHz if it is strong.
struct npss_guess {
    double position = 0; ///< of its first sample, in the stream's first frame

    /// Right to a few hundred hertz, but for a multiple of the symbol rate.
    double offset_hz = 0;
};

/// Looks for the NPSS at all frequencies at once, by the one symbol that it repeats.
///
/// Each bin of a short spectrum is multiplied by that of one to four symbols earlier. For
/// the NPSS the products follow its cover code, and their phase depends on the carrier's
/// frequency alone. So they add up from frame to frame and from dwell to dwell, and no
/// offset or drift has to be tried.
class repeat_search
{
public:
    explicit repeat_search(double max_offset_hz);

    /// Adds a dwell, and returns what stands out, strongest first. That is valid until
    /// the next call.
    span<const npss_guess> search(const dwell& input);

    /// By timing, the best score over its threshold.
    span<const float> metric() const { return d_metric; }

    /// Whether one NPSS can cause a peak that lies so far from it.
    static bool is_sidelobe(double apart_samples, double apart_hz);

private:
    struct peak {
        float energy;
        int row;
        int column;
    };

    void forget(const dwell& input);
    void add(const dwell& input);
    void gather(span<float> gathered) const;
    void find_peaks(span<const float> gathered, scratch& memory);
    npss_guess guess_at(const peak& found, span<const float> gathered) const;
    double column_hz(int column) const;
    int columns() const;

    double d_max_offset_hz;
    int d_bins; ///< kept of each spectrum, about its middle
    buffer<sample> d_window;
    buffer<sample> d_delays; ///< for each fraction of a sample at which a spectrum starts
    dsp::fft d_forward;
    buffer<float> d_recent; ///< the latest spectra
    buffer<float> d_sums;   ///< a row for each half symbol of the frame
    double d_frames = 0;    ///< in those sums, each with its weight
    double d_squared_frames = 0;
    std::int64_t d_end = 0;
    std::vector<peak> d_peaks;
    std::vector<npss_guess> d_guesses;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::nbiot
