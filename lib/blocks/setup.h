// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/finding_tags.h"
#include "core/stage_options.h"
#include "sim/cell_signal.h"

#include <gr_cellsync/adjustable.h>
#include <gr_cellsync/search.h>

#include <functional>

/// What a family's file says of each of its blocks, in a function `setups::NAME`. The
/// block calls that when it is made, and again whenever a parameter is set.
namespace gr::cellsync {

struct stage_setup {
    /// As find_mode() takes it. The mode gives the rate and the dwells, and by the order
    /// of its stages, the tags that this one tests.
    std::string mode_name;
    std::function<std::unique_ptr<tagged_stage>()> make_stage;
    bool needs_wide_input = false;

    /// For a correlator: the signal that it looks for, at the stage's rate, given a tag's
    /// `code`. Its metric is then the correlation with that, sample by sample.
    std::function<buffer<sample>(int code)> sync_signal = {};
    /// Unless 0, it looks for a repetition at this lag, and `sync_signal` is the window.
    int lag = 0;
};

/// The tags' keys come from an exchange(tag_keys&, Result&) for each type of result.
template <class Stage, class... Settings>
stage_setup stage_of(const std::string& mode_name, Settings... settings)
{
    return { mode_name, [=] { return std::make_unique<tagged<Stage>>(settings...); } };
}

/// A code of one value per chip, as a `sync_signal` with two samples to each.
template <class Chips>
buffer<sample> at_two_samples_per_chip(const Chips& chips)
{
    buffer<sample> signal(2 * chips.size());
    for (std::size_t chip = 0; chip < chips.size(); ++chip)
        signal[2 * chip] = chips[chip];
    return signal;
}

/// From those parameters that are named as the options are.
stage_options stage_options_of(const arguments& given);
search_options search_of(const std::string& standard_names, const arguments& given);

struct source_setup {
    scene sent;
    viewpoint view;
    bool is_one_cell = false; ///< which must then lie in the band
};

/// One cell, whose keys in a scene are the block's parameters. An empty text or None
/// leaves one to the standard.
source_setup cell_of(const std::string& standard_name, const arguments& given);

} // namespace gr::cellsync
