// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/finding_tags.h"
#include "core/standard.h"
#include "sim/scene_renderer.h"

#include <gr_cellsync/search.h>

#include <gnuradio/sptr_magic.h>

/// What the make() of a family's block needs to build it.
namespace gr::cellsync {

struct stage_setup {
    std::string block_name;

    /// As find_mode() takes it. The mode gives the rate and the dwells, and by the order
    /// of its stages, the tags that this one tests.
    std::string mode_name;
    std::unique_ptr<tagged_stage> work;
    std::string scheme = {}; ///< where that order depends on one
    bool needs_wide_input = false;
};

/// The tags' keys come from an exchange(tag_keys&, Result&) for each type of result.
template <class Stage, class... Arguments>
std::unique_ptr<tagged_stage> with_tags(Arguments&&... arguments)
{
    return std::make_unique<tagged<Stage>>(std::forward<Arguments>(arguments)...);
}

template <class Block>
std::shared_ptr<Block> make_stage_block(stage_setup setup)
{
    return gnuradio::make_block_sptr<Block>(std::move(setup));
}

inline search_options block_search_options(const std::string& standard_name,
                                           double sample_rate,
                                           std::optional<double> center_hz,
                                           std::optional<double> max_offset_hz,
                                           double max_clock_ppm,
                                           const std::vector<int>& neighbours)
{
    search_options options;
    options.standard = standard_name;
    options.sample_rate = sample_rate;
    options.center_hz = center_hz;
    options.max_offset_hz = max_offset_hz;
    options.max_clock_ppm = max_clock_ppm;
    options.hints.neighbours = neighbours;
    return options;
}

/// The cell of a transmitter block, with the fields that every standard has.
inline scene_cell block_cell(const std::string& standard_name,
                             int id,
                             double power_dbfs,
                             double offset_hz,
                             double frame_start)
{
    scene_cell sent;
    sent.record.standard = standard_name;
    sent.record.id = id;
    sent.record.power_dbfs = power_dbfs;
    sent.record.offset_hz = offset_hz;
    sent.record.frame_start = frame_start;
    return sent;
}

inline void
set_operator(cell& record, const plmn& network, int area_code, std::int64_t cell_identity)
{
    record.mcc = network.mcc;
    record.mnc = network.mnc;
    record.area_code = area_code;
    record.cell_identity = cell_identity;
}

template <class Block>
std::shared_ptr<Block> make_source_block(const std::string& block_name,
                                         const scene_cell& sent,
                                         double sample_rate,
                                         std::uint64_t seed)
{
    scene alone;
    alone.cells = { sent };
    auto renderer =
        std::make_unique<scene_renderer>(alone, viewpoint{ sample_rate, {}, seed });
    if (!renderer->unseen_cells().empty())
        throw std::invalid_argument("offset_hz puts the cell outside the sampled band");
    return gnuradio::make_block_sptr<Block>(block_name, std::move(renderer));
}

} // namespace gr::cellsync
