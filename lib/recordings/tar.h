// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/byte_source.h"

#include <vector>

namespace gr::cellsync {

struct tar_member {
    std::string name;
    std::uint64_t first_byte;
    std::uint64_t size; ///< of what is there, if the archive is cut short
};

/// Where the regular files of a ustar, pax or GNU archive lie, so that they can be read
/// in place. Throws std::invalid_argument when it is no such archive.
std::vector<tar_member> list_tar(byte_source& archive);

} // namespace gr::cellsync
