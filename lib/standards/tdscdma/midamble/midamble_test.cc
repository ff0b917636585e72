// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/midamble/midamble_test.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"

namespace gr::cellsync::tdscdma {

namespace {

constexpr int chips = midamble_field.chips;
constexpr int prefix_chips = chips - basic_midamble_chips;

/// A steady channel puts all of a cell into one direction, which these steps of power
/// iteration find even when no single subframe shows it.
constexpr int refining_steps = 6;

/// A code that matches less than this, where chance gives 1, is not worth two FFTs.
constexpr float least_echo_match = 4;

constexpr float rounding_noise = 1e-8F;

/// -ln of the probability that a random code has at least this share in a space of
/// `directions` dimensions: the tail of a beta distribution, as a binomial sum.
double share_evidence(double share, int directions)
{
    const double rest = std::max(1 - share, 1e-6);
    double term = 1;
    double total = 1;
    for (int i = 1; i < directions; ++i) {
        term *= share / rest * (chips - i) / i;
        total += term;
    }
    return -(chips - 1) * std::log(rest) - std::log(total);
}

void normalise(span<sample> values)
{
    dsp::scale(values, 1 / std::sqrt(dsp::energy(values)), values.data());
}

} // namespace

span<sample> midamble_test::direction(int index)
{
    return span<sample>(d_basis).part(std::size_t{ chips } * index, chips);
}

void midamble_test::prepare(const chip_window& window)
{
    // Gram-Schmidt, taking the strongest of what is left each time.
    d_subframes = window.subframes();
    d_basis.assign(chips, 0);
    for (int subframe = 0; subframe < d_subframes; ++subframe)
        d_basis.insert(
            d_basis.end(), window.chips(subframe).begin(), window.chips(subframe).end());
    const float floor = rounding_noise * dsp::energy(d_basis);

    for (d_directions = 0; d_directions < d_subframes; ++d_directions) {
        const int first_other = d_directions + 1;
        int strongest = 0;
        float largest = floor;
        for (int index = std::max(1, d_directions); index <= d_subframes; ++index)
            if (const float energy = dsp::energy(direction(index)); energy > largest) {
                largest = energy;
                strongest = index;
            }
        if (strongest == 0)
            break;

        const auto next = direction(d_directions);
        if (d_directions == 0) // a mixture, so it has a place of its own
            std::copy_n(direction(strongest).begin(), chips, next.begin());
        else if (strongest != d_directions)
            std::swap_ranges(next.begin(), next.end(), direction(strongest).begin());
        normalise(next);
        for (int step = 0; d_directions == 0 && step < refining_steps; ++step)
            refine(next, first_other);
        for (int index = first_other; index <= d_subframes; ++index)
            dsp::add_scaled(next,
                            -dsp::correlate(direction(index), next.data()),
                            direction(index).data());
    }

    const auto first = direction(0);
    std::copy(first.begin() + prefix_chips, first.end(), d_forward.input().begin());
    const auto spectrum = d_forward.run();
    d_spectrum.assign(spectrum.begin(), spectrum.end());
    d_square_sum = 0;
    for (int n = 0; n < chips; ++n)
        d_square_sum += n % 2 == 0 ? -first[n] * first[n] : first[n] * first[n];
}

void midamble_test::refine(span<sample> strongest, int first_other)
{
    midamble_chips sum{};
    for (int index = first_other; index <= d_subframes; ++index)
        dsp::add_scaled(direction(index),
                        dsp::correlate(strongest, direction(index).data()),
                        sum.data());
    std::copy(sum.begin(), sum.end(), strongest.begin());
    normalise(strongest);
}

double midamble_test::evidence(const midamble_chips& code)
{
    if (d_directions == 0)
        return 0;
    const sample match = dsp::correlate(direction(0), code.data());
    double best = dsp::power(match) > least_echo_match ? evidence_among_echoes(code) : 0;
    int tests = 1;
    double share = 0;
    for (int count = 1; count <= d_directions; ++count) {
        share += dsp::power(dsp::correlate(direction(count - 1), code.data())) / chips;
        if (count <= 2 || count == d_directions) {
            best = std::max(best, share_evidence(share, count));
            ++tests;
        }
    }
    return best / (1 + realness(match)) - std::log(tests);
}

double midamble_test::steady_evidence(const chip_window& window,
                                      const midamble_chips& code)
{
    const int tests = 3 * window.subframes();
    double best = 0;
    for (int test = 0; test < tests; ++test) {
        midamble_chips sum{};
        for (int subframe = 0; subframe < window.subframes(); ++subframe)
            dsp::add_scaled(window.chips(subframe),
                            dsp::phasor(static_cast<double>(test * subframe) / tests),
                            sum.data());
        const float share =
            dsp::power(dsp::correlate(sum, code.data())) / (chips * dsp::energy(sum));
        best = std::max(best, dsp::match_score(share, chips));
    }
    const sample match = dsp::correlate(direction(0), code.data());
    return best / (1 + realness(match)) - std::log(tests);
}

/// Beside its own echoes and other shifts, a midamble has only a small share. They are
/// few taps of the channel estimate, though, so the first tap is compared with the upper
/// quartile of the others.
double midamble_test::evidence_among_echoes(const midamble_chips& code)
{
    std::copy(code.begin() + prefix_chips, code.end(), d_forward.input().begin());
    const auto spectrum = d_forward.run();
    for (int bin = 0; bin < basic_midamble_chips; ++bin) // phase only: noise stays white
        d_inverse.input()[bin] = d_spectrum[bin] * std::conj(spectrum[bin]) /
                                 std::sqrt(dsp::power(spectrum[bin]) + rounding_noise);
    const auto taps = d_inverse.run();

    std::array<float, basic_midamble_chips - 1> others{};
    std::transform(taps.begin() + 1, taps.end(), others.begin(), dsp::power);
    constexpr int rank = basic_midamble_chips * 3 / 4;
    std::nth_element(others.begin(), &others[rank - 1], others.end());
    const double ratio = std::min(
        1e3, dsp::power(taps[0]) / std::max<double>(others[rank - 1], rounding_noise));
    double odds = 1; // Rohling's formula for an ordered-statistic detector
    for (int i = 0; i < rank; ++i)
        odds *= 1 + ratio / (length(others) - i);
    return std::log(odds);
}

/// Other cells' midambles are real but for the same rotation, so their chance matches lie
/// on a line and have up to twice the variance along it. This says how much, from 0 to 1,
/// of the first direction is like that once the code is taken out.
double midamble_test::realness(sample match) const
{
    const sample matched = match * match / float{ chips };
    return std::min(
        1.0F, std::abs(d_square_sum - matched) / std::max(1 - std::abs(matched), 1e-6F));
}

} // namespace gr::cellsync::tdscdma
