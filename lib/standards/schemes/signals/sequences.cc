// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/signals/sequences.h"

#include "dsp/maths.h"
#include "support/text.h"

#include <algorithm>
#include <bitset>
#include <stdexcept>

namespace gr::cellsync::schemes {

namespace {

constexpr int most_pn_codes = 1024;

bool is_chirp(family_kind family)
{
    return family == family_kind::zadoff_chu || family == family_kind::gcl;
}

std::vector<int> primes_from_5()
{
    constexpr int longest = 600;
    std::vector<int> primes;
    for (int number = 5; number < longest; number += 2)
        if (number % 3 != 0 && std::none_of(primes.begin(), primes.end(), [&](int prime) {
                return number % prime == 0;
            }))
            primes.push_back(number);
    return primes;
}

std::vector<int> lengths_of(family_kind family)
{
    switch (family) {
    case family_kind::hadamard:
    case family_kind::golay:
        return { 4, 8, 16, 32, 64, 128, 256 };
    case family_kind::m_sequence:
        return { 7, 15, 31, 63 };
    case family_kind::gold:
        return { 7, 31, 63 };
    case family_kind::zadoff_chu:
    case family_kind::gcl: // with a prime length, any two roots correlate equally little
        return primes_from_5();
    case family_kind::pn:
        break;
    }
    return { 12, 16, 18, 24, 32, 36, 48, 64, 96, 144, 192, 288 };
}

int size_of(family_kind family, int length)
{
    if (is_chirp(family))
        return length - 1;
    if (family == family_kind::gold)
        return length + 2;
    return family == family_kind::pn ? most_pn_codes : length;
}

float parity_sign(unsigned bits)
{
    return std::bitset<8>(bits).count() % 2 == 0 ? 1 : -1;
}

/// x(n + degree) = x(n + tap) + x(n), from 0 ... 0 1.
std::vector<float> m_sequence(int length)
{
    const auto degree = static_cast<int>(std::bitset<8>(length).count());
    const int tap = degree == 5 ? 2 : 1;
    std::vector<float> x(length, 1);
    x[degree - 1] = -1;
    for (int n = 0; n + degree < length; ++n)
        x[n + degree] = x[n + tap] * x[n];
    return x;
}

buffer<sample> family_code(family_kind family, int length, int index)
{
    const auto chips = [length](const auto& chip) {
        buffer<sample> code(length);
        for (int n = 0; n < length; ++n)
            code[n] = chip(n);
        return code;
    };
    switch (family) {
    case family_kind::hadamard:
        return chips([&](int n) { return parity_sign(n & index); });
    case family_kind::golay: // each Hadamard row turns one Golay sequence into another
        return chips([&](int n) { return parity_sign(n & (index ^ (n >> 1))); });
    case family_kind::m_sequence:
        return chips(
            [&, x = m_sequence(length)](int n) { return x[(n + index) % length]; });
    case family_kind::gold: // the products of a preferred pair, then the two alone
        return chips([&, x = m_sequence(length)](int n) {
            const float partner = x[n * (length == 63 ? 5 : 3) % length];
            return index > length
                       ? partner
                       : x[(n + index) % length] * (index < length ? partner : 1);
        });
    case family_kind::zadoff_chu:
    case family_kind::gcl:
        return chirp(index + 1, length);
    case family_kind::pn:
        break;
    }
    return pn_chips(pn_use::code, index, length);
}

} // namespace

std::vector<buffer<sample>>
family_codes(family_kind family, int length, int count, bool spread)
{
    const std::string title =
        "the family " + in_quotes(family_names[static_cast<int>(family)]);
    const auto lengths = lengths_of(family);
    if (std::count(lengths.begin(), lengths.end(), length) == 0) {
        std::vector<std::string> listed(lengths.size());
        std::transform(lengths.begin(), lengths.end(), listed.begin(), number_text);
        throw std::invalid_argument(
            title + " has the lengths " +
            (is_chirp(family) ? "that are primes from 5" : join(listed)) + ", not " +
            std::to_string(length));
    }
    if (count > size_of(family, length))
        throw std::invalid_argument("the table needs " + std::to_string(count) +
                                    " codes, but " + title + " has " +
                                    std::to_string(size_of(family, length)) +
                                    " of length " + std::to_string(length));

    std::vector<buffer<sample>> codes(count);
    for (int index = 0; index < count; ++index)
        codes[index] =
            family_code(family,
                        length,
                        index * (spread && is_chirp(family) ? (length - 1) / count : 1));
    return codes;
}

int longest_length(family_kind family, int room)
{
    const auto lengths = lengths_of(family);
    return *std::prev(std::upper_bound(lengths.begin() + 1, lengths.end(), room));
}

buffer<sample> chirp(int root, int length)
{
    buffer<sample> code(length);
    for (int n = 0; n < length; ++n)
        code[n] = dsp::phasor(-root * n * (n + 1) / (2.0 * length));
    return code;
}

dsp::gold_sequence pn_sequence(pn_use use, int index)
{
    // An odd factor keeps the seeds distinct, and makes neighbours differ in many bits.
    const std::uint32_t seed = static_cast<std::uint32_t>(use) << 27 | index;
    return dsp::gold_sequence(seed * 2654435761U & 0x7FFFFFFFU);
}

buffer<sample> pn_chips(pn_use use, int index, int length)
{
    auto bits = pn_sequence(use, index);
    buffer<sample> code(length);
    for (sample& chip : code)
        chip = bits.next_bit() != 0 ? -1 : 1;
    return code;
}

} // namespace gr::cellsync::schemes
