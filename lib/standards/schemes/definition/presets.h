// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <vector>

namespace gr::cellsync::schemes {

struct preset {
    const char* name;
    const char* summary;
    const char* keys; ///< JSON, as in a scheme file
};

/// A preset's place in this list sets its `pilot_seed`, so new ones go at the end.
const std::vector<preset>& presets();

std::vector<std::string> preset_names();

} // namespace gr::cellsync::schemes
