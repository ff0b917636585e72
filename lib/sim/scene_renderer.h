// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sim/cell_signal.h"
#include "sim/soft_filter.h"

#include <deque>

namespace gr::cellsync {

/// Turns a scene into an endless stream of samples, the same however it is asked for.
class scene_renderer
{
public:
    /// Throws std::invalid_argument for a value that cannot be sent.
    scene_renderer(const scene& whole, const viewpoint& view);

    void render(span<sample> out);

    /// The indices of the cells that lie wholly outside the receiver's band.
    const std::vector<int>& unseen_cells() const { return d_unseen; }

private:
    /// Samples `begin` up to `end` of the scene's time.
    struct gap {
        std::int64_t begin;
        std::int64_t end;
    };

    void render_block();

    std::optional<soft_filter> d_filter;
    std::deque<gap> d_gaps; ///< still to come
    std::int64_t d_next_sample;
    std::vector<cell_signal> d_cells;
    scratch d_memory;
    std::vector<int> d_unseen;
    float d_noise_amplitude;
    sample d_dc;
    dsp::random d_noise;
    buffer<sample> d_block;
    std::size_t d_taken;
};

} // namespace gr::cellsync
