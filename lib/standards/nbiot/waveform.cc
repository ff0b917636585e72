// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/waveform.h"

#include "dsp/kernels.h"
#include "dsp/vectorised.h"
#include "standards/nbiot/signals.h"

namespace gr::cellsync::nbiot {

namespace {

// The prefix holds over half of the edges, and the rest leaves the next symbols 34 dB
// down.
constexpr int window_edge = 16;
constexpr int window_lead = 12; // centres the window on the symbol and its prefix

constexpr int longest_prefix = 10;
constexpr int tone_length = longest_prefix + fft_size;

const buffer<sample>& subcarrier_tones()
{
    static const auto tones = [] {
        buffer<sample> made;
        for (int k = 0; k < subcarriers; ++k)
            for (int n = -longest_prefix; n < fft_size; ++n)
                made.push_back(dsp::phasor(subcarrier_turns(k) * n));
        return made;
    }();
    return tones;
}

} // namespace

void write_symbol(span<const sample> values, span<sample> out)
{
    std::fill(out.begin(), out.end(), 0);
    const span<const sample> tones = subcarrier_tones();
    for (std::size_t k = 0; k < values.size(); ++k)
        dsp::add_scaled(tones.part((k + 1) * tone_length - out.size(), out.size()),
                        values[k],
                        out.data());
}

buffer<sample> npss_waveform()
{
    buffer<sample> waveform;
    buffer<sample> one;
    for (int symbol = control_symbols; symbol < symbols; ++symbol) {
        one.resize(symbol_position(symbol) - symbol_position(symbol - 1));
        write_symbol(npss_symbol(), one);
        dsp::scale(one, npss_cover[symbol - control_symbols], one.data());
        append(waveform, one);
    }
    return waveform;
}

buffer<sample> folding_window(int size, int edge)
{
    buffer<sample> gains(size + edge, 1);
    for (int n = 0; n < edge; ++n) {
        gains[n] = static_cast<float>(0.5 - 0.5 * std::cos(pi * (n + 0.5) / edge));
        gains[size + n] -= gains[n];
    }
    return gains;
}

CELLSYNC_VECTORISED void
fold(const sample* in, span<const sample> window, span<sample> out)
{
    const std::size_t size = out.size();
    for (std::size_t n = 0; n < size; ++n)
        out[n] = in[n] * window[n];
    for (std::size_t n = size; n < window.size(); ++n)
        out[n - size] += in[n] * window[n];
}

subframe_reader::subframe_reader()
    : d_window(folding_window(fft_size, window_edge)),
      d_tuned_window(d_window.size()),
      d_padded(d_window.size()),
      d_forward(fft_size, dsp::fft::direction::forward)
{
}

void subframe_reader::tune(span<const sample> samples, const timeline& frames)
{
    d_samples = samples;
    d_frames = frames;
    dsp::rotate(d_window,
                0,
                -frames.offset_hz / rate_hz - subcarrier_turns(0),
                d_tuned_window.data());
}

void subframe_reader::read_symbol(int subframe, int symbol, subframe_grid& grid)
{
    const double position = d_frames.position(subframe, symbol);
    const int first = dsp::round_to_int(position) - window_lead;
    if (first >= 0 && first + length(d_window) <= length(d_samples)) {
        fold(&d_samples[first], d_tuned_window, d_forward.input());
    } else {
        for (int n = 0; n < length(d_padded); ++n)
            d_padded[n] = first + n >= 0 && first + n < length(d_samples)
                              ? d_samples[first + n]
                              : 0;
        fold(d_padded.data(), d_tuned_window, d_forward.input());
    }
    const auto bins = d_forward.run();

    const double lead = position - first;
    const sample step = dsp::phasor(lead / fft_size);
    sample turn =
        dsp::phasor(subcarrier_turns(0) * lead - d_frames.offset_hz / rate_hz * first) /
        float{ fft_size };
    for (int k = 0; k < subcarriers; ++k, turn *= step)
        grid[element(symbol, k)] = bins[k] * turn;
}

void subframe_reader::read(int subframe, int first_symbol, subframe_grid& grid)
{
    for (int symbol = first_symbol; symbol < symbols; ++symbol)
        read_symbol(subframe, symbol, grid);
}

void subframe_reader::subtract(int subframe,
                               const subframe_grid& grid,
                               span<sample> copy) const
{
    const double turns_per_sample = d_frames.offset_hz / rate_hz;
    std::array<sample, subcarriers> values;
    std::array<sample, tone_length> room;
    for (int symbol = 0; symbol < symbols; ++symbol) {
        std::copy_n(&grid[element(symbol, 0)], subcarriers, values.begin());
        const double position = d_frames.position(subframe, symbol);
        const int nearest = dsp::round_to_int(position);
        const int prefix = eutra::frame_layout{}.prefix(symbol % slot_symbols);
        const int first = std::max(0, nearest - prefix);
        const int end = std::min(length(copy), nearest + fft_size);
        if (first >= end || dsp::energy(values) == 0)
            continue;
        dsp::rotate(values,
                    subcarrier_turns(0) * (nearest - position),
                    (nearest - position) / fft_size,
                    values.data());
        const auto waveform = span<sample>(room).first(nearest + fft_size - first);
        write_symbol(values, waveform);
        dsp::rotate(
            waveform, turns_per_sample * first, turns_per_sample, waveform.data());
        dsp::add_scaled(waveform.first(end - first), -1, &copy[first]);
    }
}

} // namespace gr::cellsync::nbiot
