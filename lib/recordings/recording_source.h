// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/byte_source.h"
#include "recordings/recording_layout.h"

#include <memory>

namespace gr::cellsync {

/// An open recording of any kind, with all that is known about it.
struct recording_source {
    std::string data_path;
    std::unique_ptr<byte_source> bytes;
    recording_layout layout; ///< has a format and a rate; positions are in `bytes`
    std::string sigmf_text;  ///< its metadata, if it is SigMF
    int channel = 0;         ///< the one to read
};

/// What is `given` overrides the header or the metadata, which override the name. Throws
/// std::invalid_argument when it cannot be opened, or its format or rate stays unknown.
recording_source open_recording(const std::string& path, const recording_facts& given);

} // namespace gr::cellsync
