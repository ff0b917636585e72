// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/bytes/file_tree.h"

namespace gr::cellsync {

/// The paths of the recordings in an archive or a SigMF collection, each once. Empty for
/// any other file. Throws std::invalid_argument when it holds none.
std::vector<std::string> recordings_within(const std::string& path, file_tree& files);

} // namespace gr::cellsync
