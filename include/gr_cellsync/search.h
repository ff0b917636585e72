// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>
#include <gr_cellsync/cell.h>
#include <gr_cellsync/defaults.h>
#include <gr_cellsync/hints.h>

#include <complex>
#include <functional>
#include <memory>
#include <vector>

namespace gr::cellsync {

struct search_options {
    double sample_rate = 0;

    /// The frequency that the input is centred on. With it, cells get a band and a
    /// channel.
    std::optional<double> center_hz;

    /// Names, separated by commas; empty for every real standard.
    std::string standard;

    /// For an OFDM scheme: a preset's name, a JSON file, or the JSON itself.
    std::string scheme;

    /// How far from the centre a carrier may lie; empty for anywhere in the input.
    std::optional<double> max_offset_hz;

    /// The largest error of the sample clock to follow.
    double max_clock_ppm = defaults::max_clock_ppm;

    /// The results are the same for any number.
    int threads = 1;

    search_hints hints;
};

/// Finds the cells in a stream of samples, without a flowgraph and in bounded memory.
class CELLSYNC_API searcher
{
public:
    /// Called after each sighting, with the cell as it then stands.
    using listener = std::function<void(const cell&)>;

    /// Throws std::invalid_argument for options that cannot be met.
    explicit searcher(const search_options& options, listener on_update = {});
    ~searcher();

    /// Takes samples in pieces of any size; the results do not depend on them.
    void push(const std::complex<float>* samples, std::size_t count);

    /// Passes over samples of the input without searching them.
    void skip(std::uint64_t count);

    /// Ends an unbroken stretch of the input, as after a retune, or an overflow that lost
    /// `lost_s`. Cells are kept, and samples and seconds count on. Throws as the
    /// constructor does, and then changes nothing.
    void restart(const search_options& options, double lost_s = 0);

    /// Searches what is still buffered. Call it when the input ends.
    void flush();

    /// Strongest first.
    std::vector<cell> cells() const;

    /// Lines on what the sample rate is too low for: a standard, or the operator of a
    /// cell
    /// that has been found, or telling a cell from an alias.
    std::vector<std::string> notes() const;

    /// Lines on the input, what was searched, and what came closest to being a cell.
    std::vector<std::string> diagnosis() const;

private:
    class engine;
    std::unique_ptr<engine> d_engine;
};

/// Searches samples that are all in memory.
CELLSYNC_API std::vector<cell> search(const std::complex<float>* samples,
                                      std::size_t count,
                                      const search_options& options);

} // namespace gr::cellsync
