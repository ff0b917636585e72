// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/coding/polar.h"

#include "dsp/bits.h"
#include "standards/nr/coding/tables.h"

#include <cmath>
#include <numeric>

namespace gr::cellsync::nr {

namespace {

constexpr int size = polar_code::size;
constexpr int paths = polar_code::list_size;

int after_subblocks(int n) { return 16 * tables::polar_subblock_order[n / 16] + n % 16; }

class packed_word
{
public:
    void add(unsigned n, bool bit) { d_parts[n / 64] |= std::uint64_t{ bit } << n % 64; }
    std::uint8_t operator[](unsigned n) const { return d_parts[n / 64] >> n % 64 & 1U; }

    /// Its own inverse.
    void transform()
    {
        std::uint64_t lower_halves = 0xFFFFFFFF;
        for (int half = 32; half > 0; half /= 2, lower_halves ^= lower_halves << half)
            for (std::uint64_t& part : d_parts)
                part ^= part >> half & lower_halves;
        for (std::size_t half = 1; half < d_parts.size(); half *= 2)
            for (std::size_t n = 0; n < d_parts.size(); ++n)
                d_parts[n] ^= (n & half) == 0 ? d_parts[n + half] : 0;
    }

private:
    std::array<std::uint64_t, size / 64> d_parts{};
};

/// Successive cancellation, with the paths of the list side by side. A path is never
/// copied: a node tells its parent which path each of its survivors has come from.
class list_decoder
{
public:
    using row = std::array<float, paths>;
    using ancestry = std::array<int, paths>;

    list_decoder(span<const int> free_before, const polar_code::soft_word& soft)
        : d_free_before(free_before)
    {
        d_costs.fill(1e30F); // there is one path at first
        d_costs[0] = 0;
        for (int n = 0; n < size; ++n)
            d_soft[size + n].fill(soft[n]);
        descend(0, size);
    }

    float cost(int path) const { return d_costs[path]; }
    bool bit(int path, int n) const { return d_signs[n][path] < 0; }

private:
    static constexpr ancestry unchanged{ 0, 1, 2, 3, 4, 5, 6, 7 };

    /// Decides the `count` places from `first`, whose soft values start at row `count`.
    ancestry descend(int first, int count) // NOLINT(misc-no-recursion): nine deep
    {
        const row* const in = &d_soft[count];
        row* const signs = &d_signs[first];
        if (d_free_before[first + count] == d_free_before[first]) { // all are frozen
            for (int n = 0; n < count; ++n) {
                signs[n].fill(1);
                for (int p = 0; p < paths; ++p)
                    d_costs[p] += std::max(-in[n][p], 0.0F);
            }
            return unchanged;
        }
        if (count == 1)
            return branch(*in, *signs);

        const int half = count / 2;
        row* const out = &d_soft[half];
        for (int n = 0; n < half; ++n)
            for (int p = 0; p < paths; ++p) {
                const float a = in[n][p];
                const float b = in[n + half][p];
                out[n][p] = std::copysign(std::min(std::abs(a), std::abs(b)), a * b);
            }
        const ancestry left = descend(first, half);
        for (int n = 0; n < half; ++n)
            for (int p = 0; p < paths; ++p)
                out[n][p] = in[n + half][left[p]] + signs[n][p] * in[n][left[p]];
        ancestry both = descend(first + half, half);
        for (int n = 0; n < half; ++n) {
            const row earlier = signs[n];
            for (int p = 0; p < paths; ++p)
                signs[n][p] = earlier[both[p]] * signs[n + half][p];
        }
        for (int& path : both)
            path = left[path];
        return both;
    }

    ancestry branch(const row& soft, row& signs)
    {
        std::array<std::pair<float, int>, std::size_t{ 2 } * paths> forks;
        for (int p = 0; p < paths; ++p) {
            forks[p] = { d_costs[p] + std::max(-soft[p], 0.0F), p };
            forks[p + paths] = { d_costs[p] + std::max(soft[p], 0.0F), p + paths };
        }
        std::nth_element(forks.begin(), forks.begin() + paths, forks.end());
        ancestry parents;
        for (int p = 0; p < paths; ++p) {
            d_costs[p] = forks[p].first;
            parents[p] = forks[p].second % paths;
            signs[p] = forks[p].second < paths ? 1 : -1;
        }
        return parents;
    }

    span<const int> d_free_before;
    row d_costs;
    std::array<row, std::size_t{ 2 } * size> d_soft;
    std::array<row, size> d_signs; ///< the code word of each finished node, as 1 and -1
};

} // namespace

polar_code::polar_code(int bits, int sent)
{
    const int punctured = std::max(0, size - sent);
    for (int n = 0; n < sent; ++n)
        d_sources.push_back(after_subblocks((n + punctured) % size));

    std::array<bool, size> is_barred{};
    for (int n = 0; n < punctured; ++n)
        is_barred[after_subblocks(n)] = true;
    if (punctured > 0)
        std::fill_n(is_barred.begin(), (3 * size - 2 * sent + 3) / 4, true);
    std::vector<int> used;
    for (int rank = size - 1; length(used) < bits; --rank)
        if (!is_barred[tables::polar_sequence[rank]])
            used.push_back(tables::polar_sequence[rank]);
    std::sort(used.begin(), used.end());

    d_places.resize(bits);
    auto next = used.begin();
    for (const int entry : tables::polar_input_order)
        if (const int bit = entry + bits - length(tables::polar_input_order); bit >= 0)
            d_places[bit] = *next++;
    for (const int place : used)
        d_free_before[place + 1] = 1;
    std::partial_sum(d_free_before.begin(), d_free_before.end(), d_free_before.begin());
}

polar_code::word polar_code::encode(span<const std::uint8_t> bits) const
{
    packed_word packed;
    for (std::size_t n = 0; n < bits.size(); ++n)
        packed.add(d_places[n], bits[n] != 0);
    packed.transform();
    word coded;
    for (int n = 0; n < size; ++n)
        coded[n] = packed[n];
    return coded;
}

std::vector<bit_vector> polar_code::decode(const soft_word& soft) const
{
    const list_decoder list(d_free_before, soft);
    std::array<int, paths> order;
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) {
        return list.cost(a) < list.cost(b);
    });
    std::vector<bit_vector> survivors;
    for (const int path : order) {
        packed_word coded;
        for (int n = 0; n < size; ++n)
            coded.add(n, list.bit(path, n));
        coded.transform();
        bit_vector& bits = survivors.emplace_back();
        for (const int place : d_places)
            bits.push_back(coded[place]);
    }
    return survivors;
}

std::uint32_t crc24c(span<const std::uint8_t> bits)
{
    return dsp::crc(bits, polar_code::crc_bits, 0xB2B117);
}

} // namespace gr::cellsync::nr
