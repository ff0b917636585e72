// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/cells/known_cell.h"

/// What the cells of an input show together of their carriers.
namespace gr::cellsync {

/// Sets the `place` of every cell that shares the tuning of `one`.
void judge_places(std::vector<known_cell>& all, const known_cell& one);

/// A record with its clock and channel, and why it lacks the channel.
struct settled_cell {
    cell record;
    const known_cell* known;
    channel_doubt doubt = channel_doubt::none;
};

/// `known` is one of `all`, whose places have been judged.
settled_cell settle(const known_cell& known, const std::vector<known_cell>& all);

} // namespace gr::cellsync
