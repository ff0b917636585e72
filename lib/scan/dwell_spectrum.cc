// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/dwell_spectrum.h"

#include "dsp/fft.h"
#include "dsp/kernels.h"
#include "dsp/maths.h"

namespace gr::cellsync {

namespace {

constexpr int most_transforms = 199; // a prime, so that they keep step with no frame

} // namespace

std::vector<float> dwell_spectrum_db(span<const sample> samples, int bins)
{
    const int transforms = std::min(most_transforms, length(samples) / bins);
    if (transforms == 0)
        return {};
    buffer<sample> window(bins); // Hann's, and a shift by half of the band
    for (int n = 0; n < bins; ++n)
        window[n] =
            (n % 2 == 0 ? 1.0F : -1.0F) * (1 - dsp::phasor(1.0 * n / bins).real());
    const sample mean = dsp::sum(samples) / static_cast<float>(samples.size());

    dsp::fft transform(bins, dsp::fft::direction::forward);
    std::vector<float> powers(bins);
    for (int index = 0; index < transforms; ++index) {
        const auto part = samples.part(index * (samples.size() / transforms), bins);
        std::copy(part.begin(), part.end(), transform.input().begin());
        dsp::add_constant(transform.input(), -mean);
        dsp::multiply(transform.input(), window.data(), transform.input().data());
        dsp::add_power(transform.run(), powers.data());
    }
    const double gain = static_cast<double>(dsp::energy(window)) * bins * transforms;
    for (float& power : powers)
        power = static_cast<float>(dsp::to_db(std::max(1e-20, power / gain)));
    return powers;
}

} // namespace gr::cellsync
