// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "dsp/fft.h"

namespace gr::cellsync {

/// The second half of the front end. It holds the latest stretch of the input as the
/// spectra of overlapping blocks, from which any slice of the band is read at any rate,
/// without delay. All carriers and standards so share one forward FFT, and no slice needs
/// memory of its own.
class band_memory
{
public:
    /// A slice is flat to this share of its rate either side of its centre.
    static constexpr double passband = 0.42;

    band_memory(double input_rate_hz, double memory_s);

    /// One that is seldom read. It holds no spectra, but makes them for each read from
    /// `samples`, which get every push() too and must outlive it.
    band_memory(double input_rate_hz, const look_back& samples);

    double input_rate_hz() const { return d_rate_hz; }

    void push(span<const sample> in);

    /// Makes the last samples readable, as if silence followed. More may be pushed
    /// afterwards.
    void flush();
    /// Nothing has been pushed since.
    bool is_flushed() const { return d_blocks > whole_blocks(); }

    /// How many samples of a slice at that rate are complete.
    std::int64_t end(double rate_hz) const;

    /// Writes samples `first` onwards of a slice; zeros where none are held. Returns
    /// their energy. Several threads may read at once.
    double read(double rate_hz,
                double shift_hz,
                std::int64_t first,
                span<sample> out,
                scratch& memory) const;

    // To copy the memory from block to block of a flowgraph.
    std::int64_t blocks() const { return d_blocks; }
    /// Empty when it is not held. It may last only until the next call with this memory.
    span<const sample> spectrum(std::int64_t block, scratch& memory) const;
    void append(span<const sample> bins);

    /// The width of a spectrum's bins, which run from the lowest frequency up.
    double bin_hz() const { return d_rate_hz / d_size; }

    /// From one block to the next.
    double block_s() const;

private:
    /// The size of the inverse FFT for a slice, and whether that gives its rate exactly.
    std::pair<int, bool> slice_size(double rate_hz) const;

    std::int64_t whole_blocks() const;
    span<sample> slot(std::int64_t block);
    void transform_whole_blocks(span<const sample> in);
    void transform_rest();
    void transform(dsp::fft& forward, const sample* samples, span<sample> bins) const;
    double read_bins(int size,
                     double shift_hz,
                     std::int64_t first,
                     span<sample> out,
                     scratch& memory) const;

    double d_rate_hz;
    int d_size;
    std::size_t d_capacity; ///< in blocks
    dsp::fft d_forward;
    buffer<float> d_edge_gains; ///< for the outermost bins
    int d_filled;               ///< of the forward FFT's input
    std::int64_t d_blocks = 0;  ///< with those that flush() made
    std::int64_t d_pushed = 0;
    buffer<sample> d_spectra;
    const look_back* d_samples = nullptr; ///< in place of the spectra
};

} // namespace gr::cellsync
