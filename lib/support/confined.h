// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace gr::cellsync {

struct confinement {
    double memory_bytes; ///< beyond what the process has now
    double cpu_s;
};

/// Runs `work` in a copy of the process, for a library that trusts its input. Empty if it
/// crashes or passes a limit. A std::invalid_argument from it is thrown again here.
std::optional<std::vector<std::string>>
run_confined(const confinement& limits,
             const std::function<std::vector<std::string>()>& work);

} // namespace gr::cellsync
