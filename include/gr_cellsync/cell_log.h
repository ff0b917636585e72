// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>

#include <gnuradio/block.h>

namespace gr::cellsync {

/// Writes the cells that arrive on its port `cells`: each once, with its final values,
/// when the flowgraph stops, or with `follow` every update as it comes.
class CELLSYNC_API cell_log : public gr::block
{
public:
    using sptr = std::shared_ptr<cell_log>;

    /// It appends to `path`; "-" is standard output. `format` is "table", "json" or
    /// "csv", or empty to go by the file's extension.
    static sptr make(const std::string& path = "-",
                     const std::string& format = "",
                     bool follow = false);

protected:
    using gr::block::block;
};

} // namespace gr::cellsync
