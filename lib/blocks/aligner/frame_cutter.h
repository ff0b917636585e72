// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/aligner/frame_track.h"
#include "core/standard.h"
#include "dsp/resampler.h"
#include "search/front_end/conditioner.h"

#include <gr_cellsync/search.h>

namespace gr::cellsync {

/// Searches an unbroken stream, follows one cell, and resamples its frames. What comes
/// out does not depend on the pieces in which the samples arrive.
class frame_cutter
{
public:
    struct config {
        search_options search;
        std::optional<int> id;
        double frame_s;
        int frame_samples; ///< of the output
    };

    struct frame {
        cell place; ///< as frame_track::describe() gives it
        bool is_contiguous;
        buffer<sample> samples;
    };

    /// Throws std::invalid_argument for options that cannot be met.
    frame_cutter(const config& settings, searcher::listener on_sighting);

    /// The most that push() takes.
    std::size_t room() const { return d_step - d_pushed % d_step; }

    /// Both append the frames that are complete.
    void push(span<const sample> in, std::deque<frame>& out);
    void flush(std::deque<frame>& out);

private:
    void follow();
    void cut(bool input_ends, std::deque<frame>& out);
    buffer<sample> resample(double start, double end);

    config d_config;
    searcher::listener d_on_sighting;
    double d_rate_hz;
    std::size_t d_step;  ///< of the input, between two looks at the sightings
    double d_wait;       ///< samples, after which one that is due has come
    int d_margin;        ///< that the filter needs either side
    std::int64_t d_kept; ///< the capacity of d_samples
    searcher d_searcher;
    conditioner d_conditioner;
    look_back d_samples;
    dsp::resampler d_resampler;
    std::uint64_t d_pushed = 0;
    buffer<sample> d_work;

    std::vector<cell> d_sightings; ///< since the last look
    std::optional<frame_track> d_track;
    double d_cut_until = 0;
    bool d_is_running = false; ///< the last frame of this track ended at d_cut_until
    double d_turns = 0;        ///< the carrier's phase there
};

} // namespace gr::cellsync
