// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/vector_fft.h"

#include "dsp/maths.h"
#include "dsp/vector_rows.h"

namespace gr::cellsync::dsp {

namespace {

// The first pass leaves eight parts that each fit the cache. A spare row after each
// keeps them in different sets of it.
constexpr int first_radix = 8;

constexpr int lane_of_sample(int index, int lanes)
{
    return index % (lanes / 2) / 2 * 4 + index % 2 + index / (lanes / 2) * 2;
}

/// The shuffles of two vectors that take one instruction. A quad is four lanes.
enum class mix { lanes_in_quads, quads, halves_zipped };

/// Counted through the first vector and then the second.
constexpr int picked_lane(mix kind, int odd, int lane, int lanes)
{
    const int quad = lane / 4;
    if (kind == mix::quads)
        return (2 * quad + odd) * 4 + lane % 4;
    if (kind == mix::lanes_in_quads)
        return lane % 4 / 2 * lanes + 4 * quad + lane % 2 * 2 + odd;
    return lane % 2 * lanes + 4 * quad + lane % 4 / 2 + 2 * odd;
}

template <mix Kind, class Row, int... Lane>
CELLSYNC_INLINE void shuffle(const Row& a,
                             const Row& b,
                             Row& even,
                             Row& odd,
                             std::integer_sequence<int, Lane...> /*lanes*/)
{
    even = shuffled<picked_lane(Kind, 0, Lane, width<Row>)...>(a, b);
    odd = shuffled<picked_lane(Kind, 1, Lane, width<Row>)...>(a, b);
}

template <mix Kind, class Row>
CELLSYNC_INLINE void shuffle(const Row& a, const Row& b, Row& even, Row& odd)
{
    shuffle<Kind>(a, b, even, odd, std::make_integer_sequence<int, width<Row>>());
}

template <class Row>
struct [[gnu::may_alias]] split_row {
    Row re;
    Row im;

    CELLSYNC_INLINE split_row operator+(const split_row& b) const
    {
        return { re + b.re, im + b.im };
    }
    CELLSYNC_INLINE split_row operator-(const split_row& b) const
    {
        return { re - b.re, im - b.im };
    }
    CELLSYNC_INLINE split_row operator*(float b) const { return { re * b, im * b }; }
    CELLSYNC_INLINE split_row operator*(const sample& b) const
    {
        return { re * b.real() - im * b.imag(), re * b.imag() + im * b.real() };
    }
    CELLSYNC_INLINE split_row operator*(const split_row& b) const
    {
        return { re * b.re - im * b.im, re * b.im + im * b.re };
    }
    CELLSYNC_INLINE split_row over_j() const { return { im, -re }; }

    /// Part by part, or GCC would copy through memory in small pieces.
    CELLSYNC_INLINE void set(const split_row& b)
    {
        re = b.re;
        im = b.im;
    }

    // Swapping the parts before and after a transform makes it the inverse.

    template <bool Swapped>
    CELLSYNC_INLINE void load(const sample* from)
    {
        Row low, high;
        std::memcpy(&low, from, sizeof low);
        std::memcpy(&high, from + width<Row> / 2, sizeof high);
        shuffle<mix::lanes_in_quads>(low, high, Swapped ? im : re, Swapped ? re : im);
    }

    template <bool Swapped>
    CELLSYNC_INLINE void store(sample* to) const
    {
        Row low, high;
        shuffle<mix::halves_zipped>(Swapped ? im : re, Swapped ? re : im, low, high);
        std::memcpy(static_cast<void*>(to), &low, sizeof low);
        std::memcpy(static_cast<void*>(to + width<Row> / 2), &high, sizeof high);
    }
};

/// The forward DFT of x[0], x[Stride] and so on. `out` may be `x`.
template <int Size, int Stride = 1, class Point>
CELLSYNC_INLINE void small_dft(const Point* x, Point* out)
{
    if constexpr (Size == 1) {
        out[0].set(x[0]);
    } else if constexpr (Size == 3) {
        const Point sum = x[1] + x[2], middle = x[0] - sum * 0.5F;
        const Point side = (x[1] - x[2]).over_j() * 0.866025404F;
        out[0].set(x[0] + sum);
        out[1].set(middle + side);
        out[2].set(middle - side);
    } else if constexpr (Size == 5) {
        constexpr float cos1 = 0.309016994F, cos2 = -0.809016994F;
        constexpr float sin1 = 0.951056516F, sin2 = 0.587785252F;
        const Point a1 = x[1] + x[4], a2 = x[2] + x[3], b1 = x[1] - x[4],
                    b2 = x[2] - x[3];
        const Point middle1 = x[0] + a1 * cos1 + a2 * cos2;
        const Point middle2 = x[0] + a1 * cos2 + a2 * cos1;
        const Point side1 = (b1 * sin1 + b2 * sin2).over_j();
        const Point side2 = (b1 * sin2 - b2 * sin1).over_j();
        out[0].set(x[0] + a1 + a2);
        out[1].set(middle1 + side1);
        out[4].set(middle1 - side1);
        out[2].set(middle2 + side2);
        out[3].set(middle2 - side2);
    } else if constexpr (Size % 3 == 0) { // coprime factors need no turns between them
        constexpr int other = Size / 3;
        Point threes[3][other];
#pragma GCC unroll 5
        for (int n = 0; n < other; ++n) {
            Point picked[3], bins[3];
#pragma GCC unroll 3
            for (int m = 0; m < 3; ++m)
                picked[m].set(x[(3 * n + other * m) % Size]);
            small_dft<3>(picked, bins);
#pragma GCC unroll 3
            for (int k = 0; k < 3; ++k)
                threes[k][n].set(bins[k]);
        }
#pragma GCC unroll 3
        for (int first = 0; first < 3; ++first) {
            Point bins[other];
            small_dft<other>(threes[first], bins);
#pragma GCC unroll 5
            for (int k = first; k < Size; k += 3)
                out[k].set(bins[k % other]);
        }
    } else {
        constexpr int half = Size / 2;
        constexpr float cosines[]{
            1, 0.923879533F, 0.707106781F, 0.382683432F
        }; // of 16ths
        Point even[half], odd[half];
        small_dft<half, 2 * Stride>(x, even);
        small_dft<half, 2 * Stride>(x + Stride, odd);
#pragma GCC unroll 8
        for (int k = 0; k < half; ++k) {
            const int sixteenths = k * 16 / Size, rest = sixteenths % 4;
            Point turned;
            turned.set(odd[k]);
            if (rest == 2)
                turned.set((turned + turned.over_j()) * cosines[2]);
            else if (rest != 0)
                turned.set(turned * sample(cosines[rest], -cosines[4 - rest]));
            if (sixteenths >= 4)
                turned.set(turned.over_j());
            out[k].set(even[k] + turned);
            out[k + half].set(even[k] - turned);
        }
    }
}

/// Turns `Count` vectors about, which lie `Stride` apart.
template <mix Kind, int Count, int Stride, class Row>
CELLSYNC_INLINE void transpose(Row* rows)
{
#pragma GCC unroll 2
    for (int done = 1; done < Count; done *= 2) {
        Row mixed[Count];
#pragma GCC unroll 2
        for (int n = 0; n < Count / 2; ++n)
            shuffle<Kind>(rows[Stride * 2 * n],
                          rows[Stride * (2 * n + 1)],
                          mixed[n],
                          mixed[n + Count / 2]);
#pragma GCC unroll 4
        for (int n = 0; n < Count; ++n)
            rows[Stride * n] = mixed[n];
    }
}

template <class Row>
CELLSYNC_INLINE void transpose_square(Row* rows)
{
    constexpr int quads = width<Row> / 4;
#pragma GCC unroll 4
    for (int quad = 0; quad < quads; ++quad)
        transpose<mix::lanes_in_quads, 4, 1>(rows + 4 * quad);
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; ++lane)
        transpose<mix::quads, quads, 4>(rows + lane);
}

/// Writes the DFT of `x` times `turns`, `stride` apart.
template <int Radix, class Point>
CELLSYNC_INLINE void
turned_dft(const Point* x, const sample* turns, Point* out, std::ptrdiff_t stride)
{
    Point bins[Radix];
    small_dft<Radix>(x, bins);
    out[0].set(bins[0]);
#pragma GCC unroll 8
    for (int k = 1; k < Radix; ++k)
        out[stride * k].set(bins[k] * turns[k - 1]);
}

/// The radices of the lanes' own transforms; none when `rows` has a factor over 5. The
/// last needs no turns, and so is the largest.
std::vector<int> radices_of(int rows)
{
    int rest = rows / first_radix;
    int last = 1;
    for (const int radix : { 2, 3, 4, 5, 6, 8, 12, 15 })
        last = rest % radix == 0 ? radix : last;
    rest /= last;
    std::vector<int> radices{ first_radix };
    for (const int radix : { 8, 4, 2, 3, 5 })
        for (; rest % radix == 0; rest /= radix)
            radices.push_back(radix);
    radices.push_back(last);
    return rest == 1 ? radices : std::vector<int>{};
}

} // namespace

struct vector_fft::kernel {
    template <class Row>
    CELLSYNC_INLINE static void run(const vector_fft* plan,
                                    bool is_inverse,
                                    halves<const sample> in,
                                    halves<sample> out,
                                    sample* work)
    {
        auto* const rows = reinterpret_cast<split_row<Row>*>(work);
        if (is_inverse)
            first_pass<true>(plan->d_passes[0], in, rows);
        else
            first_pass<false>(plan->d_passes[0], in, rows);
        const std::ptrdiff_t count = plan->d_passes[0].stride;
        const span<const pass> later = span<const pass>(plan->d_passes).from(1);
        const int together = later.size() == 1 ? first_radix : 1;
        for (int part = 0; part < first_radix; part += together) {
            const span<split_row<Row>> own(rows + part * (count + 1), count);
            for (const pass& each : later.first(later.size() - 1))
                middle_pass<8, 4, 2, 3, 5>(each, own);
            plain_pass<15, 12, 8, 6, 5, 4, 3, 2>(
                plan->d_passes.back().radix, own, together);
        }
        if (is_inverse)
            last_pass<true>(*plan, rows, out);
        else
            last_pass<false>(*plan, rows, out);
    }

    template <bool Swapped, class Row>
    CELLSYNC_INLINE static void
    first_pass(const pass& first, halves<const sample> in, split_row<Row>* rows)
    {
        constexpr int half = first_radix / 2;
        const std::ptrdiff_t stride = first.stride;
        const sample* turns = first.turns.data();
        for (std::ptrdiff_t n = 0; n < stride; ++n, turns += first_radix - 1) {
            split_row<Row> x[first_radix];
#pragma GCC unroll 8
            for (int k = 0; k < first_radix; ++k)
                x[k].template load<Swapped>(in[k / half] +
                                            (n + k % half * stride) * width<Row>);
            turned_dft<first_radix>(x, turns, rows + n, stride + 1);
        }
    }

    template <int Radix, int... Others, class Point>
    CELLSYNC_INLINE static void middle_pass(const pass& each, span<Point> rows)
    {
        if constexpr (sizeof...(Others) > 0)
            if (each.radix != Radix)
                return middle_pass<Others...>(each, rows);
        const std::ptrdiff_t stride = each.stride;
        for (Point* at = rows.begin(); at != rows.end(); at += (Radix - 1) * stride) {
            const sample* turns = each.turns.data();
            for (Point* const end = at + stride; at != end; ++at, turns += Radix - 1) {
                Point x[Radix];
#pragma GCC unroll 8
                for (int k = 0; k < Radix; ++k)
                    x[k].set(at[stride * k]);
                turned_dft<Radix>(x, turns, at, stride);
            }
        }
    }

    /// On `parts` parts, of which `rows` is the first.
    template <int Radix, int... Others, class Point>
    CELLSYNC_INLINE static void plain_pass(int radix, span<Point> rows, int parts)
    {
        if (radix == Radix) {
            for (Point* at = rows.begin(); parts > 0; --parts, ++at)
                for (Point* const end = at + rows.size(); at != end; at += Radix)
                    small_dft<Radix>(at, at);
        } else if constexpr (sizeof...(Others) > 0) {
            plain_pass<Others...>(radix, rows, parts);
        }
    }

    template <bool Swapped, class Row>
    CELLSYNC_INLINE static void
    last_pass(const vector_fft& plan, const split_row<Row>* rows, halves<sample> out)
    {
        constexpr int lanes = width<Row>;
        const std::ptrdiff_t count = plan.d_rows;
        const int* const places = plan.d_places.data();
        const auto* turns =
            reinterpret_cast<const split_row<Row>*>(plan.d_lane_turns.data());
        for (std::ptrdiff_t first = 0; first < count;
             first += lanes, turns += lanes - 1) {
            Row re[lanes], im[lanes];
#pragma GCC unroll 16
            for (int n = 0; n < lanes; ++n)
                re[n] = rows[places[first + n]].re;
            transpose_square(re);
#pragma GCC unroll 16
            for (int n = 0; n < lanes; ++n)
                im[n] = rows[places[first + n]].im;
            transpose_square(im);

            split_row<Row> x[lanes], bins[lanes];
#pragma GCC unroll 16
            for (int n = 0; n < lanes; ++n) {
                x[n].set({ re[lane_of_sample(n, lanes)], im[lane_of_sample(n, lanes)] });
                if (n > 0)
                    x[n].set(x[n] * turns[n - 1]);
            }
            small_dft<lanes>(x, bins);
#pragma GCC unroll 16
            for (int k = 0; k < lanes; ++k)
                bins[k].template store<Swapped>(out[2 * k / lanes] + first +
                                                k % (lanes / 2) * count);
        }
    }
};

int vector_fft::lanes_for(int size, int most)
{
    for (int lanes = most; lanes >= 8; lanes /= 2)
        if (size > 0 && size % (lanes * lanes) == 0 && !radices_of(size / lanes).empty())
            return lanes;
    return 0;
}

vector_fft::vector_fft(int size, int lanes) : d_lanes(lanes), d_rows(size / lanes)
{
    int stride = d_rows;
    for (const int radix : radices_of(d_rows)) {
        stride /= radix;
        pass& added = d_passes.emplace_back(pass{ radix, stride, {} });
        for (int n = 0; n < stride; ++n)
            for (int k = 1; k < radix; ++k)
                added.turns.push_back(phasor(-1.0 * n * k / (radix * stride)));
    }

    d_lane_turns.resize(std::size_t{ 2 } * d_rows * (lanes - 1));
    for (int row = 0; row < d_rows; ++row) {
        const int lane = row % lanes;
        const int bin = row - lane + sample_in_lane(lane, lanes);
        int place = bin % first_radix; // the spare rows
        int digits = bin;
        for (const pass& each : d_passes) {
            place += digits % each.radix * each.stride;
            digits /= each.radix;
        }
        d_places.push_back(place);

        const std::complex<double> step = std::polar(1.0, -2 * pi * bin / size);
        std::complex<double> turn = step;
        float* to = &d_lane_turns[2 * (row - lane) * (lanes - 1) + lane];
        for (int n = 1; n < lanes; ++n, turn *= step, to += std::ptrdiff_t{ 2 } * lanes) {
            to[0] = static_cast<float>(turn.real());
            to[lanes] = static_cast<float>(turn.imag());
        }
    }
}

std::size_t vector_fft::work_size() const
{
    return static_cast<std::size_t>(d_rows + first_radix) * d_lanes;
}

void vector_fft::run([[maybe_unused]] bool is_inverse,
                     [[maybe_unused]] halves<const sample> in,
                     [[maybe_unused]] halves<sample> out,
                     [[maybe_unused]] sample* work) const
{
#ifdef CELLSYNC_FOR_AVX2 // else no size has lanes
    if (d_lanes == 16)
        run_on_16_lanes<kernel>(this, is_inverse, in, out, work);
    else
        run_on_8_lanes<kernel>(this, is_inverse, in, out, work);
#endif
}

} // namespace gr::cellsync::dsp
