// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/bytes/file_tree.h"
#include "recordings/recording_layout.h"

namespace gr::cellsync {

/// An open recording of any kind, with all that is known about it.
struct recording_source {
    std::unique_ptr<byte_source> bytes;
    recording_layout layout;     ///< has a format and a rate; positions are in `bytes`
    std::string sigmf_text = {}; ///< its metadata, if it is SigMF
    std::string name = {};       ///< the path of the recording itself
    int channel = 0;             ///< the one to read
};

/// `path` may end in "#" and a channel. What is `given` overrides the header or the
/// metadata, which override the name. Throws std::invalid_argument when it cannot be
/// opened, or its format or rate stays unknown.
recording_source open_recording(const std::string& path, const recording_facts& given);

/// The names of its channels or variables. It reads no samples and no pipe.
std::vector<std::string> parts_of(const std::string& path, file_tree& files);

/// Without the "#" and the channel, unless they belong to a file's name.
std::string without_part(const std::string& path, file_tree& files);

/// For a file that describes samples beside it, their path; else `path`.
std::string without_sidecar_suffix(const std::string& path, file_tree& files);

} // namespace gr::cellsync
