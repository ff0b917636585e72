// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/gsm/receiver/burst_reader.h"

namespace gr::cellsync::gsm {

/// What is known or believed of a burst's symbols.
struct pattern {
    std::array<float, burst_bits> symbols{}; ///< 1 - 2 bit; 0 for unknown, or in between
    bit_run usable = whole_burst;            ///< the part to fit a channel to

    static pattern of_whole(const burst& bits);

    /// All but the data of `bits`.
    static pattern of_training(const burst& bits, const burst_format& format);
};

/// The sum of each sample times its symbol.
sample despread(span<const sample> samples, const float* symbols);

/// How a burst's symbols reach its samples.
struct channel {
    static constexpr int most_lag = 7; ///< either way: 26 us

    int first_lag = 0;
    int size = 0;
    std::array<sample, 2 * most_lag + 1> taps{};
    float noise = 0; ///< with interference, per sample

    constexpr int last_lag() const { return first_lag + size - 1; }
    float power() const;

    /// How far above the carrier the middle of its power lies.
    double centroid_hz() const;

    /// The samples that depend on these symbols alone.
    bit_run samples_of(bit_run symbols) const
    {
        return { symbols.begin + last_lag(), symbols.end + first_lag };
    }

    /// What it does not explain; zeros outside samples_of() the usable symbols.
    received_burst residual(const received_burst& received, const pattern& sent) const;
};

/// With nothing known. It keeps the taps that stand out of the noise, and needs more
/// symbols than a normal burst's training has.
channel sound_channel(const received_burst& received, const pattern& sent);

/// Of a burst shortly before or after the one that gave `earlier`: its phase and level
/// are free, and its shape may have changed a little.
channel follow_channel(const received_burst& received,
                       const pattern& sent,
                       const channel& earlier);

/// How far above its assumed frequency the burst lies, up to the inverse of the usable
/// symbols' duration.
double frequency_error_hz(const received_burst& received,
                          const pattern& sent,
                          const channel& paths);

/// The noise without the part of GMSK that is not linear, which is 25 dB down.
float true_noise(const received_burst& received,
                 const pattern& sent,
                 const channel& paths);

/// The strongest single path within two bits.
struct path {
    double delay_bits = 0;
    double score = 0;  ///< on noise, about that of a few noise powers of mean 1 at most
    double weight = 0; ///< in proportion to the inverse variance of the delay
};

path find_path(const received_burst& received, const pattern& sent);

} // namespace gr::cellsync::gsm
