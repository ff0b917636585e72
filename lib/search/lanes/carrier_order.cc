// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/carrier_order.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"

namespace gr::cellsync {

namespace {

constexpr double cell_hz = 100e3;
constexpr int blocks_sampled = 32;
constexpr int fewest_cells = 8; // narrower than any standard

/// The power in steps of about cell_hz, from the lowest frequency up.
buffer<float> coarse_spectrum(const band_memory& band)
{
    const int cells = std::max(1, static_cast<int>(band.input_rate_hz() / cell_hz));
    buffer<float> powers(cells);
    for (int age = 1; age <= blocks_sampled; ++age) {
        const auto bins = band.spectrum(band.blocks() - age);
        for (int index = 0; index < cells; ++index) {
            const std::size_t first = index * bins.size() / cells;
            powers[index] +=
                dsp::energy(bins.part(first, (index + 1) * bins.size() / cells - first));
        }
    }
    return powers;
}

} // namespace

std::vector<double> likely_carriers_hz(const band_memory& band)
{
    const buffer<float> powers = coarse_spectrum(band);
    const int cells = length(powers);
    buffer<float> sorted = powers;
    std::sort(sorted.begin(), sorted.end());
    const float occupied = 2 * sorted[cells / 10];

    std::vector<std::pair<float, double>> stretches; // power and centre
    for (int first = 0, end = 0; first < cells; first = end + 1) {
        for (end = first; end < cells && powers[end] > occupied;)
            ++end;
        if (end - first >= fewest_cells)
            stretches.emplace_back(
                dsp::sum(span<const float>(powers).part(first, end - first)),
                (first + end - cells) * band.input_rate_hz() / (2 * cells));
    }
    std::sort(stretches.rbegin(), stretches.rend());
    std::vector<double> centres_hz;
    centres_hz.reserve(stretches.size());
    for (const auto& stretch : stretches)
        centres_hz.push_back(stretch.second);
    return centres_hz;
}

} // namespace gr::cellsync
