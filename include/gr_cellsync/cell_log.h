// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/adjustable.h>

#include <gnuradio/block.h>

namespace gr::cellsync {

/// Appends the cells from its port `cells` to a file, or to the console.
///
/// Each is written once, with its final values, when the flowgraph stops. Any number of
/// blocks may send to it.
///
/// @editor Cell Log
/// @inputs cells
class CELLSYNC_API cell_log : public gr::block, public adjustable
{
public:
    using sptr = std::shared_ptr<cell_log>;

    /// @param path File: Or "-" for the console. {file, shown}
    /// @param format Format: If empty, .csv and .geojson give those, the console a table,
    ///        and any other file JSON Lines.
    ///        {=By extension|table=Table|json=JSON Lines|csv=CSV|geojson=GeoJSON, shown}
    /// @param follow Every update: Write each sighting as it comes, as suits a series,
    /// and
    ///        a flowgraph that may be killed. {shown}
    static sptr make(const std::string& path = "-",
                     const std::string& format = "",
                     bool follow = false);

protected:
    explicit cell_log(const arguments& given);
};

} // namespace gr::cellsync
