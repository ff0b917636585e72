// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "dsp/fft.h"
#include "standards/nr/frame.h"

namespace gr::cellsync::nr {

/// Takes OFDM symbols out of samples, at any fractional position and carrier offset. No
/// subcarrier is skipped at DC, and their powers add up to the samples' mean power.
class symbol_reader
{
public:
    /// Reading starts this share of a symbol inside the prefix, to allow for early paths.
    static constexpr double backoff = 1.0 / 64;

    struct place {
        double position;         ///< where the prefix ends
        double turns_per_sample; ///< the offset of bin 0
        double turns = 0;        ///< the phase to take away, at `position`
    };

    explicit symbol_reader(int size = fft_size);
    int size() const { return d_forward.size(); }

    /// Writes the bins from `lowest_bin` up; zeros for a symbol that `samples` cuts
    /// short.
    void
    read(span<const sample> samples, const place& at, int lowest_bin, span<sample> out);

private:
    dsp::fft d_forward;
    buffer<sample> d_ramp;
};

/// Which of `count` subcarriers can be read, when the lowest is at `lowest_hz`: those
/// where the stream's filter is flat, or with `whole_width` all that are of any use, from
/// the wide input if there is one.
subcarrier_range heard_subcarriers(const dwell& input,
                                   const numerology& stream,
                                   bool whole_width,
                                   double lowest_hz,
                                   double spacing_hz,
                                   int count);

/// Measures a carrier offset, in subcarrier spacings, by what it makes each subcarrier
/// leak into its neighbours. The phase between symbols cannot tell it, as that also holds
/// the carrier's own frequency.
class leakage_meter
{
public:
    /// `model` is what symbol_reader would have given for `seen` with no offset and no
    /// noise, and 0 where that is not known. `noise` is the power in one subcarrier.
    void add(span<const sample> seen, span<const sample> model, double noise);

    double offset() const { return d_weight > 0 ? d_sum / d_weight : 0; }
    /// The reciprocal of its variance.
    double weight() const { return d_weight; }

private:
    double d_sum = 0;
    double d_weight = 0;
};

} // namespace gr::cellsync::nr
