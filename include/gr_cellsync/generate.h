// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gr::cellsync {

/// The samples of a scene, which is a JSON file or the JSON itself: see docs/scenes.md.
/// Throws std::invalid_argument naming a wrong key or value.
CELLSYNC_API std::vector<std::complex<float>>
generate(const std::string& scene,
         double sample_rate,
         double duration_s,
         std::optional<double> center_hz = {},
         std::uint64_t seed = 0);

} // namespace gr::cellsync
