// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/finding.h"
#include "phy/ofdm/symbol_codec.h"
#include "phy/ofdm/sync_format.h"

namespace gr::cellsync::ofdm {

/// Where one cell's P-SCH symbols lie in a dwell.
struct primary_track {
    int primary;
    double position; ///< of half frame 0, in the dwell's samples
    double stretch;  ///< received samples per transmitted sample
    double offset_hz;
    int half_frame_samples;

    double at(int half_frame, double samples_later = 0) const
    {
        return position + (half_frame * half_frame_samples + samples_later) * stretch;
    }
};

/// The channel that the P-SCH shows in each half frame of a dwell.
class primary_channel
{
public:
    explicit primary_channel(const sync_format& format);

    /// Reads the symbols along the track. The other calls use the last reading.
    void read(span<const sample> samples, const primary_track& track);

    /// The half frames that the dwell holds.
    int first() const { return d_first; }
    int count() const { return d_count; }

    struct path {
        double delay;    ///< in samples
        double strength; ///< summed power, where noise gives 1 per half frame
    };
    /// The strongest path within `reach` samples of the track.
    path strongest_path(int reach) const;

    /// How far the carrier lies from the track's offset, from the turn of phase between
    /// the halves of a symbol: coarse, but without ambiguity.
    double offset_error_hz(span<const sample> samples, const primary_track& track);

    /// Estimates the channel from the paths that stand above the noise.
    void estimate();
    span<const sample> channel(int half_frame) const;

private:
    std::vector<buffer<sample>> d_conjugates; ///< of the P-SCH's subcarriers
    std::vector<buffer<sample>> d_waveforms;
    int d_subcarriers;
    double d_rate_hz;
    symbol_codec d_codec;
    dsp::fft d_to_taps;
    dsp::fft d_from_taps;
    int d_first = 0;
    int d_count = 0;
    buffer<sample> d_taps;   ///< per half frame
    buffer<float> d_profile; ///< power by delay, summed over the half frames
    buffer<sample> d_channels;
    buffer<sample> d_shifted;
};

} // namespace gr::cellsync::ofdm
