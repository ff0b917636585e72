// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>
#include <gr_cellsync/cell.h>
#include <gr_cellsync/defaults.h>
#include <gr_cellsync/hints.h>

#include <complex>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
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

    /// Looks for new cells everywhere once in this many seconds, and in between only
    /// follows those that it knows. With 0, every dwell is searched in every place. When
    /// it is empty, a place that has shown nothing rests while its spectrum does not
    /// change.
    std::optional<double> revisit_s;

    /// The error of the receiver's crystal, if it is known to 2 ppm; positive when it
    /// runs fast. With `center_hz`, it says where carriers will appear.
    std::optional<double> clock_ppm;

    /// Whether an input that shows nothing is also searched with I and Q swapped.
    bool tries_swapped = true;
};

/// How far a search has come, and how much it has left out.
struct search_progress {
    double input_s = 0;   ///< the end of what it has been given
    double settled_s = 0; ///< no sighting to come begins before this

    /// The share of places and dwells in which it has looked for new cells, 0 to 1.
    double share_searched = 1;

    /// The longest that a place has been left out; 0 when none has.
    double longest_wait_s = 0;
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

    /// Also tells of each sighting by itself: the cell as it then stands, but with the
    /// levels, the frame and the times of that dwell alone.
    void set_sighting_listener(listener on_sighting);

    /// For a source that cannot wait. `wait_s` says how long a place must now have waited
    /// to be searched, or 0. It is asked before each piece of work, on any of the
    /// threads.
    void set_pace(std::function<double()> wait_s);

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

    search_progress progress() const;

    /// Lines on what the sample rate is too low for, and on what is left out or in doubt.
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
