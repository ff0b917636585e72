// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/recording.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// Writes a SigMF metadata file that describes a recording of any kind where it lies,
/// with an annotation for each cell. SigMF metadata keeps all that it had.
class annotation_writer
{
public:
    /// `name` may carry the suffix. Throws std::invalid_argument for what would stop
    /// write(), so that no search is wasted.
    annotation_writer(const std::string& name, const recording& input, bool overwrite);

    /// `scheme` is the search's, if it had one.
    void write(const std::vector<cell>& records, const std::string& scheme) const;

private:
    std::string d_path;
    const recording& d_input;
    bool d_overwrite;
};

} // namespace gr::cellsync
