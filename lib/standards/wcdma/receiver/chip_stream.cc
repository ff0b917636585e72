// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/receiver/chip_stream.h"

#include "dsp/kernels.h"
#include "dsp/vector_rows.h"
#include "phy/utra/pulse.h"
#include "standards/wcdma/receiver/kernels.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr int most_reach_chips = static_cast<int>(chip_stream::reach::full);

// Rounding to one of this many instants per sample costs -37 dB at worst.
constexpr int instants = 32;

// A symbol is filtered at a time, with the chips that its filter reaches.
constexpr std::ptrdiff_t block_chips = symbol_chips + 16;
constexpr int block_samples = 2 * block_chips;
constexpr int planes = 4;

span<const float> matched_filter(int reach_chips, int instant)
{
    static const auto filters = [] {
        std::array<buffer<float>, instants + 1> all;
        for (int index = 0; index <= instants; ++index) {
            all[index] =
                utra::pulse_taps(2, 2 * most_reach_chips, index / double{ instants });
            for (float& tap : all[index])
                tap /= 2;
        }
        return all;
    }();
    return span<const float>(filters[instant])
        .part(2 * (most_reach_chips - reach_chips) + 1, std::size_t{ 4 } * reach_chips);
}

/// Turns a block by `ramp` and `phase`, and splits it into planes.
struct block_splitter {
    /// Picking leaves the chips of four rows side by side.
    template <class Row, int... Lane>
    CELLSYNC_INLINE static Row in_order(const Row& a,
                                        std::integer_sequence<int, Lane...> /*lanes*/)
    {
        constexpr int row_chips = sizeof...(Lane) / 4;
        return dsp::shuffled<(Lane % row_chips * 4 + Lane / row_chips)...>(a, a);
    }

    template <class Row>
    CELLSYNC_INLINE static void
    run(const sample* block, const float* ramp, sample phase, float sense, float* out)
    {
        using dsp::load;
        using dsp::pick;
        constexpr int width = dsp::width<Row>;
        constexpr auto lanes = std::make_integer_sequence<int, width>();
        const auto* in = reinterpret_cast<const float*>(block);
        for (std::ptrdiff_t chip = 0; chip < block_chips;
             chip += width, in += 4 * width) {
            const Row a = load<Row>(in), b = load<Row>(in + width),
                      c = load<Row>(in + 2 * width), d = load<Row>(in + 3 * width);
#pragma GCC unroll 2
            for (int half = 0; half < 2; ++half) {
                const Row early = half == 0 ? pick<0, 1>(a, b) : pick<2, 3>(a, b);
                const Row late = half == 0 ? pick<0, 1>(c, d) : pick<2, 3>(c, d);
                const Row in_re = in_order(pick<0, 2>(early, late), lanes);
                const Row in_im = in_order(pick<1, 3>(early, late), lanes);
                const std::ptrdiff_t re = block_chips * 2 * half + chip;
                const std::ptrdiff_t im = re + block_chips;
                const Row ramp_re = load<Row>(ramp + re);
                const Row ramp_im = load<Row>(ramp + im);
                const Row turn_re = ramp_re * phase.real() - ramp_im * phase.imag();
                const Row turn_im = ramp_re * phase.imag() + ramp_im * phase.real();
                dsp::store<Row>(in_re * turn_re - in_im * turn_im, out + re);
                dsp::store<Row>((in_re * turn_im + in_im * turn_re) * sense, out + im);
            }
        }
    }
};

} // namespace

void chip_stream::tune(const carrier_tuning& tuning)
{
    const bool same_ramp = !d_ramp.empty() && tuning.offset_hz == d_tuning.offset_hz;
    d_tuning = tuning;
    if (same_ramp)
        return;
    d_ramp.resize(planes * block_chips);
    for (int index = 0; index < block_samples; ++index) {
        const sample turn = dsp::phasor(-tuning.offset_hz / rate_hz * index);
        const auto re = block_chips * 2 * (index % 2) + index / 2;
        d_ramp[re] = turn.real();
        d_ramp[re + block_chips] = turn.imag();
    }
}

void chip_stream::load(span<const sample> in, double origin, int symbols)
{
    constexpr int margin_chips = margin_samples / 2;
    d_symbols = symbols;
    d_plane_size = symbols * symbol_chips + 2 * margin_chips;
    d_planes.resize(std::max(d_planes.size(), std::size_t{ planes } * d_plane_size));
    for (const int index :
         { -margin_samples, 1 - margin_samples, samples(), samples() + 1 }) {
        std::fill_n(at(index).re, margin_chips, 0.0F);
        std::fill_n(at(index).im, margin_chips, 0.0F);
    }

    alignas(64) std::array<float, planes * block_chips> parts;
    for (int index = 0; index < samples(); index += symbol_samples) {
        // The drift within a symbol is shared between its ends.
        constexpr int middle = symbol_samples / 2;
        const double start = origin + (index + middle) * d_tuning.stretch() - middle;
        const double whole = std::floor(start);
        const int first = static_cast<int>(whole) - (2 * d_reach_chips - 1);

        if (first < 0 || first + block_samples > length(in)) {
            d_edge.assign(block_samples, 0);
            for (int n = std::max(0, first);
                 n < std::min(length(in), first + block_samples);
                 ++n)
                d_edge[n - first] = in[n];
        } else {
            d_edge.clear();
        }
        dsp::run_on_lanes<block_splitter>(
            dsp::cpu_lanes(),
            d_edge.empty() ? &in[first] : d_edge.data(),
            d_ramp.data(),
            dsp::phasor(-d_tuning.offset_hz / rate_hz * first),
            d_tuning.conjugated ? -1.0F : 1.0F,
            parts.data());

        // The input is far larger than the cache; fetch the next block meanwhile.
        constexpr int line_samples = 64 / sizeof(sample);
        const int next = first + block_samples;
        for (int n = std::max(0, next); n < std::min(length(in), next + symbol_samples);
             n += line_samples)
            __builtin_prefetch(&in[n]);

        const auto taps =
            matched_filter(d_reach_chips, dsp::round_to_int((start - whole) * instants));
        const auto even = at(index);
        const auto odd = at(index + 1);
        filter_symbol(
            { parts.data(), &parts[2 * block_chips] }, taps, { even.re, odd.re });
        filter_symbol(
            { &parts[block_chips], &parts[3 * block_chips] }, taps, { even.im, odd.im });
    }
}

double chip_stream::mean_power() const
{
    // Two floats of a plane have the energy of one complex value.
    const span<const sample> all(reinterpret_cast<const sample*>(d_planes.data()),
                                 std::size_t{ planes / 2 } * d_plane_size);
    return static_cast<double>(dsp::energy(all)) / samples();
}

void chip_stream::conjugate()
{
    d_tuning.conjugated = !d_tuning.conjugated;
    for (const int half : { 0, 1 })
        for (float& part : span<float>(at(half).im, samples() / 2))
            part = -part;
}

} // namespace gr::cellsync::wcdma
