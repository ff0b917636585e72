// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"
#include "dsp/piece_energies.h"
#include "dsp/sample_matrix.h"
#include "kernel_paths.h"

// Each kernel against a plain loop, at odd lengths and alignments.
namespace gr::cellsync::testing {

namespace {

using inputs = span<const sample>;

template <class Check>
void for_each_shape(const Check& check)
{
    const auto a = noise(1100, 1);
    const auto b = noise(1100, 2);
    for (const std::size_t count : { 0, 1, 3, 15, 16, 17, 63, 64, 129, 1031 })
        for (const std::size_t shift : { 0, 1, 3, 8 })
            check(inputs(a).part(shift, count), inputs(b).part(2 * shift, count));
}

/// `kernel(a, b, out)` must make out[n] into `plain(a[n], b[n], out[n], n)`, and no more.
template <class Kernel, class Plain>
void check_elementwise(const Kernel& kernel, const Plain& plain)
{
    for_each_shape([&](inputs a, inputs b) {
        auto out = noise(a.size() + 2, 3);
        auto expected = out;
        for (int n = 0; n < length(a); ++n)
            expected[n + 1] = plain(a[n], b[n], out[n + 1], n);
        kernel(a, b.data(), &out[1]);
        CHECK(largest_difference(expected, out) < 1e-5);
    });
}

buffer<float> real_parts(inputs values)
{
    buffer<float> parts;
    for (const sample value : values)
        parts.push_back(value.real());
    return parts;
}

constexpr sample gain{ 0.5F, -2 };

} // namespace

TEST(dsp_piece_energies_match_plain_loops)
{
    const auto values = noise(1 + 7 * 24, 1);
    for (const std::size_t size : { 8, 24 })
        for (const std::size_t pieces : { 0, 1, 4, 7 }) {
            buffer<float> energies(pieces + 1, -1);
            buffer<sample> rest(pieces * size + 1, 7);
            const sample sum = dsp::piece_energies(
                &values[1], size, span<float>(energies).first(pieces), gain, rest.data());
            buffer<float> again(pieces);
            dsp::piece_energies(rest.data(), size, again);
            sample expected_sum = 0;
            for (std::size_t piece = 0; piece < pieces; ++piece) {
                float energy = 0;
                for (const sample value : inputs(values).part(1 + piece * size, size)) {
                    energy += std::norm(value - gain);
                    expected_sum += value - gain;
                }
                CHECK_NEAR(energy, energies[piece], 1e-3);
                CHECK_NEAR(energy, again[piece], 1e-3);
            }
            CHECK(std::abs(sum - expected_sum) < 1e-3);
            CHECK_EQUAL(-1.0F, energies[pieces]);
            CHECK(rest.back() == sample(7));
        }
}

TEST(dsp_sample_matrix_matches_plain_loops)
{
    constexpr int count = 13;
    const auto in = noise(count, 1);
    const auto weights = noise(std::size_t{ count } * 70, 2);
    dsp::sample_matrix matrix;
    for (const int outputs : { 70, 1, 32 })
        for (const float imaginary : { 1.0F, 0.0F }) {
            const auto weight = [&](int n, int k) {
                const sample value = weights[k * count + n];
                return sample(value.real(), imaginary * value.imag());
            };
            buffer<sample> expected(outputs + 1);
            for (int k = 0; k < outputs; ++k)
                for (int n = 0; n < count; ++n)
                    expected[k] += in[n] * weight(n, k);
            buffer<sample> out(outputs + 1);
            matrix.assign(count, outputs, weight);
            matrix.apply(in.data(), out.data());
            CHECK(largest_difference(expected, out) < 1e-5);
        }
}

TEST_BOTH_PATHS(dsp_sums_match_plain_loops)
{
    for_each_shape([](inputs a, inputs b) {
        std::array<std::complex<double>, 6> totals{};
        for (std::size_t n = 0; n < a.size(); ++n) {
            totals[0] += a[n] * b[n];
            totals[1] += a[n] * b[n].real();
            totals[2] += a[n] * std::conj(b[n]);
            totals[3] += std::norm(a[n]);
            totals[4] += a[n];
            totals[5] += b[n].real();
        }
        const auto reals = real_parts(b);
        const std::array<sample, 6> got{ dsp::dot(a, b.data()),
                                         dsp::dot(a, reals.data()),
                                         dsp::correlate(a, b.data()),
                                         dsp::energy(a),
                                         dsp::sum(a),
                                         dsp::sum(reals) };
        for (std::size_t i = 0; i < got.size(); ++i)
            CHECK(std::abs(sample(totals[i]) - got[i]) < 2e-3);
    });
}

TEST(dsp_products_match_plain_loops)
{
    check_elementwise(dsp::multiply,
                      [](sample a, sample b, sample, int) { return a * b; });
    check_elementwise(dsp::add_product,
                      [](sample a, sample b, sample old, int) { return old + a * b; });
    check_elementwise([](inputs a,
                         const sample* b,
                         sample* out) { dsp::multiply_scaled(a, b, gain, out); },
                      [](sample a, sample b, sample, int) { return a * b * gain; });
    check_elementwise(
        [](inputs a, const sample*, sample* out) { dsp::scale(a, gain, out); },
        [](sample a, sample, sample, int) { return a * gain; });
    check_elementwise(
        [](inputs a, const sample*, sample* out) { dsp::add_scaled(a, gain, out); },
        [](sample a, sample, sample old, int) { return old + a * gain; });
    check_elementwise(
        [](inputs a, const sample*, sample* out) {
            dsp::add_constant({ out, a.size() }, gain);
        },
        [](sample, sample, sample old, int) { return old + gain; });
}

TEST(dsp_rotation_matches_exact_phases)
{
    check_elementwise([](inputs a,
                         const sample*,
                         sample* out) { dsp::rotate(a, 1e6 + 0.3, 0.0123, out); },
                      [](sample a, sample, sample, int n) {
                          return a * sample(std::polar(1.0, 2 * pi * (0.3 + 0.0123 * n)));
                      });
}

TEST(dsp_powers_match_plain_loops)
{
    for_each_shape([](inputs a, inputs b) {
        const auto reals = real_parts(b);
        auto added = reals;

        dsp::add_power(a, added.data());

        for (std::size_t n = 0; n < a.size(); ++n) {
            CHECK_NEAR(reals[n] + std::norm(a[n]), added[n], 1e-5);
        }
    });
}

} // namespace gr::cellsync::testing
