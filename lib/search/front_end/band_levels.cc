// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/front_end/band_levels.h"

#include "dsp/kernels.h"

namespace gr::cellsync {

band_levels band_levels::of(const band_memory& band, std::int64_t first, scratch& memory)
{
    constexpr double step_hz = 100e3;
    const auto steps =
        static_cast<std::size_t>(std::max(1.0, band.input_rate_hz() / step_hz));
    band_levels levels{ std::vector<double>(steps) };
    for (std::int64_t block = first; block < band.blocks(); ++block) {
        const auto bins = band.spectrum(block, memory);
        for (std::size_t step = 0; step < steps; ++step) {
            const std::size_t begin = step * bins.size() / steps;
            const std::size_t end = (step + 1) * bins.size() / steps;
            levels.energies[step] += dsp::energy(bins.part(begin, end - begin));
        }
        levels.duration_s += band.block_s();
    }
    return levels;
}

void band_levels::add(const band_levels& more)
{
    energies.resize(more.energies.size());
    for (std::size_t step = 0; step < energies.size(); ++step)
        energies[step] += more.energies[step];
    duration_s += more.duration_s;
}

} // namespace gr::cellsync
