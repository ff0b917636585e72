// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/defaults.h>
#include <gr_cellsync/source_block.h>

#include <optional>

namespace gr::cellsync {

/// Plays a scene: cells of any standard, with noise, fading and a bad crystal.
///
/// When it is retuned, it tags `rx_freq` and `rx_rate` as a radio does.
///
/// @editor Cell Scene Source
class CELLSYNC_API scene_source : public source_block
{
public:
    using sptr = std::shared_ptr<scene_source>;
    using source_block::source_block;

    static constexpr const char* default_scene = defaults::scene;

    /// @param scene Scene: A JSON file, or the JSON itself. A cell is written with the
    ///        names that the searchers report. {shown}
    /// @param center_hz Centre frequency (Hz): Needed by cells that have a frequency_hz;
    ///        else None. {0..100e9, shown}
    static sptr make(const std::string& scene = default_scene,
                     double sample_rate = defaults::sample_rate,
                     std::optional<double> center_hz = {},
                     std::uint64_t seed = 0);
};

} // namespace gr::cellsync
