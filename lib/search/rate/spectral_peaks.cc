// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/rate/spectral_peaks.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/thresholds.h"

#include <boost/math/tools/minima.hpp>

namespace gr::cellsync {

namespace {

constexpr double false_alarm_probability = 1e-3; // a false peak only costs a search
constexpr int peak_reach = 24;                   // echoes and sidelobes lie within it

/// Between the bins, by the transform of the rectangular window.
double power_at(span<const sample> spectrum, double bin)
{
    constexpr int reach = 16;
    const int nearest = dsp::round_to_int(bin);
    sample total = 0;
    for (int k = nearest - reach; k <= nearest + reach; ++k) {
        const double angle = pi * (bin - k) + 1e-9;
        total += spectrum[dsp::wrap(k, length(spectrum))] * dsp::phasor((k - bin) / 2) *
                 static_cast<float>(std::sin(angle) / angle);
    }
    return dsp::power(total);
}

} // namespace

void normalise_locally(span<float> powers)
{
    constexpr std::size_t piece = 1024;
    buffer<float> sorted;
    for (span<float> rest = powers; !rest.empty();) {
        const auto part = rest.first(rest.size() < 2 * piece ? rest.size() : piece);
        rest = rest.from(part.size());
        sorted.assign(part.begin(), part.end());
        const float mean = dsp::median_in_place(sorted) / std::log(2.0F);
        for (float& power : part)
            power = std::isnormal(mean) ? power / mean : 0;
    }
}

std::vector<spectral_peak> significant_peaks(span<const float> powers, int most)
{
    std::vector<spectral_peak> peaks;
    if (powers.size() < 3)
        return peaks;
    const double threshold =
        dsp::power_sum_threshold(1, false_alarm_probability / length(powers));
    for (int n = 1; n + 1 < length(powers); ++n) {
        if (!(powers[n] > threshold))
            continue;
        const int first = std::max(0, n - peak_reach);
        const int count = std::min(length(powers), n + peak_reach + 1) - first;
        if (first + dsp::index_of_max(powers.part(first, count)) == n)
            peaks.push_back({ n + dsp::parabola_peak(std::sqrt(powers[n - 1]),
                                                     std::sqrt(powers[n]),
                                                     std::sqrt(powers[n + 1])),
                              powers[n] });
    }
    std::stable_sort(peaks.begin(), peaks.end(), [](const auto& a, const auto& b) {
        return a.strength > b.strength;
    });
    peaks.resize(std::min(length(peaks), most));
    return peaks;
}

double refined_line(span<const sample> spectrum, double bin, int harmonics)
{
    // Each harmonic narrows the peak, and so the next search.
    for (int used = 1; used <= harmonics; used *= 2) {
        const auto loss = [&](double step) {
            double total = 0;
            for (int harmonic = 1; harmonic <= used; ++harmonic)
                total -= power_at(spectrum, harmonic * (bin + step));
            return total;
        };
        constexpr int precision_bits = 12;
        bin += boost::math::tools::brent_find_minima(
                   loss, -0.7 / used, 0.7 / used, precision_bits)
                   .first;
    }
    return bin;
}

} // namespace gr::cellsync
