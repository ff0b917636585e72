// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/front_end/band_memory.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "dsp/resampler.h"
#include "dsp/vectorised.h"

#include <map>

namespace gr::cellsync {

namespace {

// A sixteenth of a block at each end is left to the filter's tails: 31 us or more.
constexpr int block_parts = 16;
constexpr int margin_of(int size) { return size / block_parts; }
constexpr int hop_of(int size) { return size - 2 * margin_of(size); }

/// More than half of any resampler that a slice may need.
constexpr int resampler_reach = 24;

bool is_fast_size(double size)
{
    auto rest = std::lround(size);
    if (std::abs(size - static_cast<double>(rest)) > 1e-9 || rest == 0 ||
        rest % block_parts != 0)
        return false;
    for (const int factor : { 2, 3, 5, 7 })
        while (rest % factor == 0)
            rest /= factor;
    return rest == 1;
}

int fast_size_from(double least)
{
    int size = block_parts * static_cast<int>(std::ceil(least / block_parts));
    while (!is_fast_size(size))
        size += block_parts;
    return size;
}

/// With one of these bin widths, every standard's rate is a whole number of bins.
int forward_size(double rate_hz)
{
    for (const double bin_hz : { 2000, 1000, 500 })
        if (is_fast_size(rate_hz / bin_hz))
            return dsp::round_to_int(rate_hz / bin_hz);
    return fast_size_from(rate_hz / 2000);
}

/// Half a raised cosine, rising.
buffer<float> slope(int count)
{
    buffer<float> gains(count);
    for (int n = 0; n < count; ++n)
        gains[n] = static_cast<float>(0.5 - 0.5 * std::cos(pi * (n + 0.5) / count));
    return gains;
}

CELLSYNC_VECTORISED void taper(span<const float> rising, span<sample> bins)
{
    sample* const high_end = bins.end() - rising.size();
    for (std::size_t n = 0; n < rising.size(); ++n)
        bins[n] *= rising[n];
    for (std::size_t n = 0; n < rising.size(); ++n)
        high_end[n] *= rising[rising.size() - 1 - n];
}

/// What it takes to read slices of one size.
struct slice_tools {
    explicit slice_tools(int size)
        : inverse(size, dsp::fft::direction::inverse),
          edge_gains(slope(static_cast<int>((0.5 - band_memory::passband) * size))),
          samples(size)
    {
    }
    dsp::fft inverse;
    buffer<float> edge_gains;
    buffer<sample> samples;
};

struct forward_ffts {
    std::map<int, dsp::fft> by_size;
};

} // namespace

band_memory::band_memory(double input_rate_hz, double memory_s)
    : d_rate_hz(input_rate_hz),
      d_size(forward_size(input_rate_hz)),
      d_capacity(static_cast<std::size_t>(memory_s * input_rate_hz / hop_of(d_size)) + 5),
      d_forward(d_size, dsp::fft::direction::forward),
      d_edge_gains(
          slope(static_cast<int>(std::min(0.03 * input_rate_hz, 100e3) / bin_hz()))),
      d_filled(margin_of(d_size))
{
}

band_memory::band_memory(double input_rate_hz, const look_back& samples)
    : band_memory(input_rate_hz, 0)
{
    d_samples = &samples;
}

double band_memory::block_s() const { return hop_of(d_size) / d_rate_hz; }

void band_memory::push(span<const sample> in)
{
    if (in.empty())
        return;
    if (d_samples == nullptr)
        transform_whole_blocks(in);
    d_pushed += length(in);
    d_blocks = whole_blocks();
}

std::int64_t band_memory::whole_blocks() const
{
    return std::max<std::int64_t>(0, d_pushed - margin_of(d_size)) / hop_of(d_size);
}

void band_memory::flush()
{
    if (d_samples == nullptr)
        transform_rest();
    d_blocks = (d_pushed + hop_of(d_size) - 1) / hop_of(d_size);
}

void band_memory::transform_whole_blocks(span<const sample> in)
{
    const auto block = d_forward.input();
    const int hop = hop_of(d_size);
    for (std::int64_t next = whole_blocks(); d_filled + in.size() >= block.size();
         ++next) {
        if (d_filled > 0)
            std::copy_n(in.begin(), d_size - d_filled, &block[d_filled]);
        transform(d_forward, d_filled > 0 ? block.data() : in.data(), slot(next));
        if (d_filled > hop)
            std::copy(&block[hop], &block[d_filled], block.begin());
        in = in.from(std::max(0, hop - d_filled));
        d_filled = std::max(0, d_filled - hop);
    }
    std::copy(in.begin(), in.end(), &block[d_filled]);
    d_filled += length(in);
}

void band_memory::transform_rest()
{
    const auto block = d_forward.input();
    const buffer<sample> waiting(block.begin(), &block[d_filled]);
    std::int64_t next = whole_blocks();
    for (int first = 0; first + margin_of(d_size) < d_filled; first += hop_of(d_size))
        transform(d_forward,
                  d_forward.padded(span<const sample>(waiting).from(first)),
                  slot(next++));
    std::copy(waiting.begin(), waiting.end(), block.begin());
}

void band_memory::transform(dsp::fft& forward,
                            const sample* samples,
                            span<sample> bins) const
{
    forward.run_centred(samples, bins.data());
    taper(d_edge_gains, bins); // a sharp edge would ring beyond the margin
}

span<sample> band_memory::slot(std::int64_t block)
{
    const std::size_t first = block % d_capacity * d_size;
    d_spectra.reserve(d_capacity * d_size);
    d_spectra.resize(std::max(d_spectra.size(), first + d_size));
    return span<sample>(d_spectra).part(first, d_size);
}

span<const sample> band_memory::spectrum(std::int64_t block, scratch& memory) const
{
    if (block < 0 || block >= d_blocks)
        return {};
    if (d_samples != nullptr) {
        dsp::fft& forward =
            memory.get<forward_ffts>()
                .by_size.try_emplace(d_size, d_size, dsp::fft::direction::forward)
                .first->second;
        const auto bins = memory.room<sample, forward_ffts>(d_size);
        transform(
            forward,
            d_samples->view(block * hop_of(d_size) - margin_of(d_size), forward.input()),
            bins);
        return bins;
    }
    if (d_blocks - block > static_cast<std::int64_t>(d_capacity) - 2)
        return {};
    return span<const sample>(d_spectra).part(block % d_capacity * d_size, d_size);
}

void band_memory::append(span<const sample> bins)
{
    if (length(bins) != d_size)
        throw std::invalid_argument("a spectrum of the input has the wrong length");
    std::copy(bins.begin(), bins.end(), slot(d_blocks++).begin());
}

std::pair<int, bool> band_memory::slice_size(double rate_hz) const
{
    const double bins = rate_hz / bin_hz();
    if (is_fast_size(bins))
        return { dsp::round_to_int(bins), true };
    return { fast_size_from(bins), false };
}

std::int64_t band_memory::end(double rate_hz) const
{
    if (is_flushed())
        return static_cast<std::int64_t>(
            std::ceil(static_cast<double>(d_pushed) * rate_hz / d_rate_hz - 1e-4));
    const auto [size, exact] = slice_size(rate_hz);
    const std::int64_t made = d_blocks * hop_of(size);
    if (exact)
        return made;
    return static_cast<std::int64_t>(
        static_cast<double>(std::max<std::int64_t>(0, made - resampler_reach)) * rate_hz /
        (size * bin_hz()));
}

double band_memory::read(double rate_hz,
                         double shift_hz,
                         std::int64_t first,
                         span<sample> out,
                         scratch& memory) const
{
    const auto [size, exact] = slice_size(rate_hz);
    if (exact)
        return read_bins(size, shift_hz, first, out, memory);

    // The FFT gives a slightly higher rate, and a resampler does the rest.
    const double step = size * bin_hz() / rate_hz;
    auto& resamplers = memory.get<std::map<double, dsp::resampler>>();
    const dsp::resampler& finish =
        resamplers
            .try_emplace(
                step,
                dsp::resampler::config{ step, passband / step, (1 - passband) / step })
            .first->second;
    const double start = static_cast<double>(first) * step;
    const double faster_first = std::floor(start) - resampler_reach;
    const auto faster =
        memory.room<sample, band_memory>(static_cast<std::size_t>(length(out) * step) +
                                         std::size_t{ 2 } * resampler_reach);
    read_bins(size, shift_hz, static_cast<std::int64_t>(faster_first), faster, memory);
    finish.interpolate(faster, start - faster_first, out);
    return dsp::energy(out);
}

double band_memory::read_bins(int size,
                              double shift_hz,
                              std::int64_t first,
                              span<sample> out,
                              scratch& memory) const
{
    auto& tools_by_size = memory.get<std::map<int, slice_tools>>();
    slice_tools& tools = tools_by_size.try_emplace(size, size).first->second;
    const int hop = hop_of(size);
    const int margin = margin_of(size);
    const int shift_bins = dsp::round_to_int(shift_hz / bin_hz());
    const auto bins = tools.inverse.input();
    const int lowest = d_size / 2 + shift_bins - size / 2;
    const int begin = std::clamp(-lowest, 0, size);
    const int end = std::clamp(d_size - lowest, begin, size);
    std::fill(bins.begin(), bins.begin() + begin, 0);
    std::fill(bins.begin() + end, bins.end(), 0);

    double energy = 0;
    for (std::int64_t next = first; next < first + length(out);) {
        const auto into_block = static_cast<int>(dsp::wrap<std::int64_t>(next, hop));
        const std::int64_t block = (next - into_block) / hop;
        const auto piece = out.part(
            next - first,
            std::min<std::int64_t>(hop - into_block, first + length(out) - next));
        next += length(piece);
        const auto held = spectrum(block, memory);
        if (held.empty() || begin == end) {
            std::fill(piece.begin(), piece.end(), 0);
            continue;
        }

        // A shift by bins starts from phase 0 in each block, which begins this many
        // sixteenths of a block into the stream.
        const std::int64_t block_start = block % block_parts * (block_parts - 2) - 1;
        const sample gain =
            dsp::phasor(static_cast<double>(-shift_bins * block_start) / block_parts) /
            float(d_size);
        dsp::scale(held.part(lowest + begin, end - begin), gain, &bins[begin]);
        taper(tools.edge_gains, bins);

        if (piece.begin() - out.begin() >= margin && out.end() - piece.end() >= margin) {
            // Straight into `out`. The next block writes over the second margin.
            sample* const start = piece.data() - margin;
            std::copy_n(start, margin, tools.samples.begin());
            tools.inverse.run_centred(bins.data(), start);
            std::copy_n(tools.samples.begin(), margin, start);
        } else {
            tools.inverse.run_centred(bins.data(), tools.samples.data());
            std::copy_n(&tools.samples[margin + into_block], piece.size(), piece.begin());
        }
        energy += dsp::energy(piece);
    }

    const double rest_turns = (shift_bins - shift_hz / bin_hz()) / size;
    if (rest_turns != 0)
        dsp::rotate(out, rest_turns * static_cast<double>(first), rest_turns, out.data());
    return energy;
}

} // namespace gr::cellsync
