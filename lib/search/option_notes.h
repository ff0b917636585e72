// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search.h>

namespace gr::cellsync {

/// Lines on options that are probably mistakes, by themselves or in the light of the
/// cells found. The options have been accepted by a searcher.
std::vector<std::string> option_notes(const search_options& options,
                                      const std::vector<cell>& cells);

} // namespace gr::cellsync
