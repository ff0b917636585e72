// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pss/prefix_finder.h"

#include "dsp/maths.h"
#include "dsp/vector_rows.h"

#include <utility>

namespace gr::cellsync::nr {

namespace {

/// The parts of a pair of samples in each lane.
template <class Row>
struct sample_pairs {
    /// Lane 4 q + i gets the pair in quad q of row i, which takes no shuffle across
    /// quads.
    CELLSYNC_INLINE void load(const sample* from)
    {
        Row rows[4];
#pragma GCC unroll 4
        for (int n = 0; n < 4; ++n)
            rows[n] = dsp::load_once<Row>(reinterpret_cast<const float*>(from) +
                                          n * dsp::width<Row>);
        const Row re[]{ dsp::pick<0, 2>(rows[0], rows[1]),
                        dsp::pick<0, 2>(rows[2], rows[3]) };
        const Row im[]{ dsp::pick<1, 3>(rows[0], rows[1]),
                        dsp::pick<1, 3>(rows[2], rows[3]) };
        first_re = dsp::pick<0, 2>(re[0], re[1]);
        first_im = dsp::pick<0, 2>(im[0], im[1]);
        second_re = dsp::pick<1, 3>(re[0], re[1]);
        second_im = dsp::pick<1, 3>(im[0], im[1]);
    }

    /// Part by part, or GCC would copy through memory in small pieces.
    CELLSYNC_INLINE void set(const sample_pairs& b)
    {
        first_re = b.first_re;
        first_im = b.first_im;
        second_re = b.second_re;
        second_im = b.second_im;
    }

    struct parts {
        Row re, im;
    };

    /// The sum over each pair of its samples times the conjugates of `a`'s.
    CELLSYNC_INLINE parts products_with(const sample_pairs& a) const
    {
        return { first_re * a.first_re + first_im * a.first_im + second_re * a.second_re +
                     second_im * a.second_im,
                 first_im * a.first_re - first_re * a.first_im + second_im * a.second_re -
                     second_re * a.second_im };
    }

    CELLSYNC_INLINE Row energies() const
    {
        return first_re * first_re + first_im * first_im + second_re * second_re +
               second_im * second_im;
    }

    Row first_re, first_im, second_re, second_im;
};

/// Gives lanes that came from `sample_pairs` the order of time.
template <class Row, int... Lane>
CELLSYNC_INLINE Row in_order(const Row& row,
                             std::integer_sequence<int, Lane...> /*lanes*/)
{
    constexpr int quads = dsp::width<Row> / 4;
    return dsp::shuffled<(Lane % quads * 4 + Lane / quads)...>(row, row);
}

template <class Row>
CELLSYNC_INLINE Row sum_of_three(const float* first, std::ptrdiff_t apart)
{
    return dsp::load<Row>(first) + dsp::load<Row>(first + apart) +
           dsp::load<Row>(first + 2 * apart);
}

template <class Wholes>
CELLSYNC_INLINE int largest_of(const Wholes& row)
{
    std::array<int, sizeof row / sizeof(int)> lanes;
    std::memcpy(lanes.data(), &row, sizeof row);
    int top = 0;
#pragma omp simd reduction(max : top)
    for (int lane = 0; lane < length(lanes); ++lane)
        top = std::max(top, lanes[lane]);
    return top;
}

} // namespace

struct prefix_finder::kernel {
    static constexpr int symbol_steps = symbol_samples / 2;
    static constexpr int body_steps = fft_size / 2;

    // Of one call, in whole rows. The sums of its last symbol reach on for a prefix.
    static constexpr int summed_steps =
        ((symbols_per_call - 1) * symbol_steps + steps + 6 + 15) / 16 * 16;
    static constexpr int product_steps = summed_steps + 16;
    static constexpr int samples_read = 2 * (product_steps + body_steps);

    /// Of each pair of samples: its product with the pair that lies a symbol's body
    /// later, and its energy.
    struct products {
        alignas(64) std::array<float, product_steps> re;
        alignas(64) std::array<float, product_steps> im;
        /// Within a row, in no order.
        alignas(64) std::array<float, product_steps + body_steps> energies;
    };

    template <class Row>
    CELLSYNC_INLINE static void run(prefix_finder* finder, int* found)
    {
        const int first = finder->d_next_symbol;
        const int count = std::min(symbols_per_call, finder->d_symbols - first);
        finder->d_next_symbol += count;

        auto samples = finder->d_samples.from(std::size_t{ symbol_samples } * first);
        buffer<sample> padded;
        if (samples.size() < samples_read) {
            append(padded, samples);
            padded.resize(samples_read);
            samples = padded;
        }
        products all;
        multiply<Row>(samples.data(), all);
        // A prefix is nine steps: three of three.
        for (int step = 0; step < summed_steps; step += dsp::width<Row>) {
            dsp::store(sum_of_three<Row>(&all.re[step], 1), &all.re[step]);
            dsp::store(sum_of_three<Row>(&all.im[step], 1), &all.im[step]);
        }
        for (int n = 0; n < count; ++n) {
            const int symbol = first + n;
            prefix_match& best = finder->d_matches[*found];
            const bool passes =
                add_symbol<Row>(all, n * symbol_steps, symbol, *finder, best);
            best.position += (symbol - block_symbols + 1) * symbol_samples;
            *found += passes && symbol >= block_symbols - 1 ? 1 : 0;
        }
    }

    template <class Row>
    CELLSYNC_INLINE static void multiply(const sample* samples, products& out)
    {
        constexpr int lanes = dsp::width<Row>;
        constexpr auto order = std::make_integer_sequence<int, lanes>();
        sample_pairs<Row> body[body_steps / lanes];
        for (std::ptrdiff_t step = 0; step < body_steps; step += lanes) {
            body[step / lanes].load(samples + 2 * step);
            dsp::store(body[step / lanes].energies(), &out.energies[step]);
        }
        for (std::size_t step = 0; step < product_steps; step += lanes) {
            const sample* const later = samples + 2 * step + fft_size;
            sample_pairs<Row>& a = body[step % body_steps / lanes];
            sample_pairs<Row> b;
            b.load(later);
            dsp::prefetch(later, symbols_per_call * symbol_samples, 2 * lanes);
            const auto [re, im] = b.products_with(a);
            dsp::store(in_order(re, order), &out.re[step]);
            dsp::store(in_order(im, order), &out.im[step]);
            dsp::store(b.energies(), &out.energies[step + body_steps]);
            a.set(b);
        }
    }

    /// Of a sample, over a body's length about midway between a symbol's prefixes and
    /// ends.
    template <class Row>
    CELLSYNC_INLINE static float power_from(const products& all, int first_step)
    {
        const int first = (first_step + body_steps / 2 + 8) / 16 * 16;
        Row energies{};
        for (int step = 0; step < body_steps; step += dsp::width<Row>)
            energies += dsp::load<Row>(&all.energies[first + step]);
        const auto four = dsp::folded(energies);
        return (four[0] + four[1] + four[2] + four[3]) / fft_size;
    }

    /// Finds the best step of this symbol and the three before. Returns whether it
    /// passes.
    template <class Row>
    CELLSYNC_INLINE static bool add_symbol(const products& all,
                                           int first_step,
                                           int symbol,
                                           prefix_finder& finder,
                                           prefix_match& match)
    {
        using whole_row = decltype(Row{} < Row{});
        auto& latest = finder.d_latest;
        symbol_sums& own = latest[symbol % block_symbols];
        own.power = power_from<Row>(all, first_step);

        // Powers compare as their bits do. The lowest eight of those make room for the
        // step.
        constexpr int step_mask = 0xFF;
        whole_row numbers{};
        for (int lane = 0; lane < dsp::width<Row>; ++lane)
            numbers[lane] = lane;
        whole_row top{};
#pragma GCC unroll 9
        for (int step = 0; step < steps; step += dsp::width<Row>) {
            Row re = sum_of_three<Row>(&all.re[first_step + step], 3);
            Row im = sum_of_three<Row>(&all.im[first_step + step], 3);
            dsp::store(re, &own.re[step]);
            dsp::store(im, &own.im[step]);
#pragma GCC unroll 3
            for (int other = 1; other < block_symbols; ++other) {
                const symbol_sums& earlier = latest[(symbol + other) % block_symbols];
                re += dsp::load<Row>(&earlier.re[step]);
                im += dsp::load<Row>(&earlier.im[step]);
            }
            const whole_row marked =
                (reinterpret_cast<whole_row>(re * re + im * im) & ~step_mask) |
                (numbers + step);
            top = marked > top ? marked : top;
        }
        const int best = largest_of(top) & step_mask;

        match = { 2 * best + prefix_samples, 0 };
        float power = 0;
        for (const symbol_sums& each : latest) {
            match.turn += sample(each.re[best], each.im[best]);
            power += each.power / block_symbols;
        }
        return dsp::power(match.turn) > finder.d_threshold * power * power;
    }
};

prefix_finder::prefix_finder(span<const sample> samples, float threshold)
    : d_samples(samples),
      d_threshold(block_symbols * prefix_samples * threshold),
      d_symbols(length(samples) / symbol_samples)
{
}

span<const prefix_match> prefix_finder::next()
{
    int found = 0;
    dsp::run_on_lanes<kernel>(dsp::cpu_lanes(), this, &found);
    return span<const prefix_match>(d_matches).first(found);
}

} // namespace gr::cellsync::nr
