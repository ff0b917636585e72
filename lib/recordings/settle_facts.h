// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/recording_source.h"

namespace gr::cellsync {

/// Weighs what is `given`, what the file states and what its name says, and notes what
/// was assumed or looks wrong. `path` is as the user gave it. Throws
/// std::invalid_argument when the format or the rate stays unknown.
void settle_facts(const std::string& path,
                  const recording_facts& given,
                  recording_source& source);

} // namespace gr::cellsync
