// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/recording_layout.h"

namespace gr::cellsync {

/// What SigMF metadata says. Positions count from the start of its dataset.
struct sigmf_meta {
    recording_layout layout;
    std::optional<std::string> dataset; ///< a data file of another name
    std::uint64_t trailing_bytes = 0;
    std::uint64_t first_index = 0; ///< what the metadata calls the first sample
};

/// Unknown keys are ignored. Throws std::invalid_argument naming a wrong value,
/// unless what is `given` takes its place.
sigmf_meta parse_sigmf_meta(const std::string& text, const recording_facts& given = {});

} // namespace gr::cellsync
