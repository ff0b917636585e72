// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/generate.h>

#include "sim/scene_renderer.h"
#include "support/errors.h"

namespace gr::cellsync {

std::vector<std::complex<float>> generate(const std::string& scene,
                                          double sample_rate,
                                          double duration_s,
                                          std::optional<double> center_hz,
                                          std::uint64_t seed)
{
    constexpr double most_samples = 1e9;
    scene_renderer renderer(load_scene(scene), { sample_rate, center_hz, seed });
    require_range("the duration", duration_s, 0.0, most_samples / sample_rate);
    std::vector<sample> samples(std::llround(duration_s * sample_rate));
    renderer.render(samples);
    return samples;
}

} // namespace gr::cellsync
