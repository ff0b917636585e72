// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>

#include <gnuradio/block.h>

namespace gr::cellsync {

/// Appends the cells from its port `cells` to a file, or to standard output for "-".
///
/// Each is written once, when the flowgraph stops; with `follow`, every update is.
/// `format` is "table", "json" or "csv", or empty to go by the file's extension.
class CELLSYNC_API cell_log : public gr::block
{
public:
    using sptr = std::shared_ptr<cell_log>;

    static sptr make(const std::string& path = "-",
                     const std::string& format = "",
                     bool follow = false);

protected:
    using gr::block::block;
};

} // namespace gr::cellsync
