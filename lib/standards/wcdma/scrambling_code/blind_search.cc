// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/scrambling_code/blind_search.h"

#include "dsp/kernels.h"
#include "dsp/vectorised.h"
#include "standards/wcdma/scrambling.h"

namespace gr::cellsync::wcdma {

namespace {

// The first 2 ms of four frames are summed. That reaches Ec/Io of -33 dB in a slow
// channel, and loses 6 dB in a fast one.
constexpr int piece_size = 32 * symbol_chips;
constexpr int most_frames = 4;

constexpr int transform_size = piece_size + primary_codes * code_spacing;
constexpr int shifts = transform_size / code_spacing;

CELLSYNC_VECTORISED void
add_turned(planar<const float> chips, sample turn, span<sample> sums)
{
    auto* const parts = reinterpret_cast<float*>(sums.data());
#pragma omp simd
    for (std::size_t n = 0; n < sums.size(); ++n) {
        parts[2 * n] += chips.re[n] * turn.real() - chips.im[n] * turn.imag();
        parts[2 * n + 1] += chips.re[n] * turn.imag() + chips.im[n] * turn.real();
    }
}

std::optional<int> peak_above_noise(span<const float> powers,
                                    double false_alarm_probability)
{
    const int best = dsp::index_of_max(powers);
    const double noise =
        (dsp::sum(powers) - powers[best]) / static_cast<float>(powers.size());
    if (powers[best] > noise * std::log(length(powers) / false_alarm_probability))
        return best;
    return std::nullopt;
}

} // namespace

blind_code_search::blind_code_search()
    : d_transform(transform_size, dsp::fft::direction::inverse),
      d_to_codes(shifts, dsp::fft::direction::inverse)
{
    const planar<const float> x = scrambling_parts().x;
    for (int branch = 0; branch < 2; ++branch) {
        std::copy_n(
            branch == 0 ? x.re : x.im, transform_size, d_transform.input().begin());
        for (const sample value : d_transform.run())
            d_spectra[branch].push_back(std::conj(value) *
                                        (branch == 0 ? sample(1) : sample(0, -1)));
    }
    std::fill(d_transform.input().begin(), d_transform.input().end(), 0);
}

bool blind_code_search::fold_frames(const chip_stream& stream, const placed_cell& where)
{
    const int first = dsp::wrap(where.frame_start, frame_samples);
    const int room = stream.samples() - first - 2 * piece_size;
    if (room < 0)
        return false;
    d_folded.assign(piece_size, 0);
    for (int frame = 0; frame < std::min(most_frames, room / frame_samples + 1);
         ++frame) {
        const auto chips = stream.at(first + frame * frame_samples);
        const sample turn = dsp::phasor(-where.turns_per_symbol * frame * frame_symbols);
        add_turned(chips, turn, d_folded);
    }
    dsp::rotate(d_folded, 0, -where.turns_per_symbol / symbol_chips, d_folded.data());
    return true;
}

std::optional<int> blind_code_search::scan(const chip_stream& stream,
                                           const placed_cell& where,
                                           double false_alarm_probability)
{
    if (!fold_frames(stream, where))
        return std::nullopt;

    // Only every 16th shift is a primary code, so the spectrum is wrapped 16 times.
    const span<sample> wrapped = d_to_codes.input();
    std::fill(wrapped.begin(), wrapped.end(), 0);
    const planar<const float> y = scrambling_parts().y;
    for (int branch = 0; branch < 2; ++branch) {
        const float* const signs = branch == 0 ? y.re : y.im;
        std::transform(d_folded.begin(),
                       d_folded.end(),
                       signs,
                       d_transform.input().begin(),
                       std::multiplies<>());
        const auto spectrum = d_transform.run();
        for (int first = 0; first < transform_size; first += shifts)
            dsp::add_product(
                spectrum.part(first, shifts), &d_spectra[branch][first], wrapped.data());
    }
    std::array<float, primary_codes> powers{};
    dsp::add_power(d_to_codes.run().first(primary_codes), powers.data());
    return peak_above_noise(powers, false_alarm_probability);
}

bool blind_timing_search::load(const chip_stream& stream)
{
    d_first = (stream.samples() - frame_samples) / 2;
    for (int half = 0; half < 2 && d_first >= 0; ++half) {
        const auto chips = stream.at(d_first + half);
        for (int n = 0; n < frame_chips; ++n)
            d_forward.input()[n] = { chips.re[n], chips.im[n] };
        const auto spectrum = d_forward.run();
        d_spectra[half].assign(spectrum.begin(), spectrum.end());
    }
    return d_first >= 0;
}

std::optional<int> blind_timing_search::scan(int code, double false_alarm_probability)
{
    symbol_buffer chips;
    for (int symbol = 0; symbol < frame_symbols; ++symbol) {
        scrambling_chips(code, symbol, chips);
        for (int n = 0; n < symbol_chips; ++n)
            d_forward.input()[symbol * symbol_chips + n] = { chips.re[n], chips.im[n] };
    }
    const auto spectrum = d_forward.run();
    d_powers.resize(frame_samples);
    for (int half = 0; half < 2; ++half) {
        for (int bin = 0; bin < frame_chips; ++bin)
            d_inverse.input()[bin] = d_spectra[half][bin] * std::conj(spectrum[bin]);
        const auto correlation = d_inverse.run();
        for (int n = 0; n < frame_chips; ++n)
            d_powers[2 * n + half] = dsp::power(correlation[n]);
    }
    const auto best = peak_above_noise(d_powers, false_alarm_probability);
    return best ? std::optional(d_first + *best) : std::nullopt;
}

} // namespace gr::cellsync::wcdma
