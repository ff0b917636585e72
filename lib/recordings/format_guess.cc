// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/format_guess.h"

#include "dsp/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr std::size_t junk_bytes = 528; // what recorders may put first; whole samples
constexpr std::size_t fewest_bytes = 1024;
constexpr double random_bits = 8;    // what a byte costs when nothing explains it
constexpr double float_bits = 6.5;   // the mantissa is random, the exponent is not
constexpr double most_clipped = 0.7; // more is a faint signal with the wrong sign
constexpr double clear_margin_bits = 0.7;

/// Each with whether it must be clearly better than those before it.
constexpr std::array<std::pair<const char*, bool>, 9> candidates{ { { "cu8", false },
                                                                    { "ci8", false },
                                                                    { "ci16", false },
                                                                    { "ci16_be", false },
                                                                    { "cf32", false },
                                                                    { "cf64", false },
                                                                    { "cf32_be", false },
                                                                    { "cu16", true },
                                                                    { "ci32", true } } };

/// Floats that are read wrongly have wild exponents.
bool are_tame(span<const sample> values)
{
    int tame = 0;
    int wild = 0;
    for (const sample value : values)
        for (const float part : { value.real(), value.imag() })
            if (part != 0)
                ++(std::abs(part) > 1e-15F && std::abs(part) < 1e15F ? tame : wild);
    return tame >= 9 * wild;
}

/// Whether I is mostly 0, and Q is not.
bool is_half_empty(span<const sample> values)
{
    const auto zeros = [&](auto part) {
        return std::count_if(values.begin(), values.end(), [&](sample value) {
            return std::abs(part(value)) < 1e-30F;
        });
    };
    return zeros([](sample value) { return value.real(); }) >
           zeros([](sample value) { return value.imag(); }) + length(values) / 2;
}

/// I and Q vary alike, whatever their DC. The two bytes of a wider number do not.
bool are_balanced(span<const sample> values)
{
    const sample mean = dsp::sum(values) / static_cast<float>(values.size());
    sample spread = 0;
    for (const sample value : values)
        spread +=
            sample(std::abs((value - mean).real()), std::abs((value - mean).imag()));
    return spread.real() <= 2 * spread.imag() && spread.imag() <= 2 * spread.real();
}

/// Of a signal so strong that a share of its values lie at full scale.
double bits_if_clipped(double share, int part_bits)
{
    const auto surprise = [](double p) { return p > 0 ? -p * std::log2(p) : 0; };
    return 2 * surprise(share / 2) + surprise(1 - share) + (1 - share) * part_bits;
}

/// The bits that it takes to write down one byte, if the samples are noise around zero in
/// this format. The right format takes the fewest.
double bits_per_byte(std::string_view bytes, const sample_format& format, bool may_clip)
{
    std::vector<sample> values(bytes.size() / format.bytes);
    format.decode(reinterpret_cast<const std::uint8_t*>(bytes.data()), values);
    if (!format.is_integer) // the lower half of a double may be 0, or anything
        return are_tame(values) && !is_half_empty(values) ? float_bits : random_bits;

    const int part_bits = 4 * static_cast<int>(format.bytes);
    const double step = std::ldexp(1.0, 1 - part_bits);
    if (!are_balanced(values))
        return random_bits;
    double total = 0;
    std::array<int, 2> clipped{}; // below and above
    for (const sample value : values)
        for (const float part : { value.real(), value.imag() }) {
            total += std::abs(part);
            clipped[part > 0] += std::abs(part) >= 1 - step;
        }
    const double parts = 2.0 * length(values);
    // The entropy of a normal distribution with that mean magnitude.
    const double mean_steps = total / parts / step;
    const double bits_if_normal =
        std::log2(1 + pi * std::sqrt(std::exp(1.0)) * mean_steps);
    const double share =
        !may_clip ? 0
                  : std::min(2 * std::min(clipped[0], clipped[1]) / parts, most_clipped);
    return std::min(bits_if_normal, bits_if_clipped(share, part_bits)) * 8 / part_bits;
}

} // namespace

const sample_format* likelier_format(std::string_view bytes, const sample_format* stated)
{
    bytes.remove_prefix(std::min(bytes.size(), junk_bytes));
    const bool is_silence = bytes.size() < fewest_bytes ||
                            bytes.substr(16) == bytes.substr(0, bytes.size() - 16);
    if (is_silence)
        return nullptr;
    const double stated_bits = stated ? bits_per_byte(bytes, *stated, true) : random_bits;
    if (stated != nullptr && !stated->is_integer && stated_bits == float_bits) {
        // Two tame floats make a tame double too.
        const sample_format* const single = match_sample_format("cf32");
        const bool are_single = stated == match_sample_format("cf64") &&
                                bits_per_byte(bytes, *single, true) == float_bits;
        return are_single ? single : nullptr;
    }

    const sample_format* best = nullptr;
    double best_bits = std::min(stated_bits - clear_margin_bits, random_bits - 0.25);
    for (const auto& [name, is_rare] : candidates) {
        const sample_format* const other = match_sample_format(name);
        // The upper bytes of small numbers look like clipped bytes.
        const bool may_clip = stated == nullptr || stated->bytes <= other->bytes;
        const double margin_bits = is_rare && best != nullptr ? clear_margin_bits : 0;
        if (const double bits = bits_per_byte(bytes, *other, may_clip);
            bits < best_bits - margin_bits) {
            best = other;
            best_bits = bits;
        }
    }
    return best;
}

} // namespace gr::cellsync
