// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/receiver/burst_reader.h"

#include "dsp/kernels.h"

namespace gr::cellsync::gsm {

namespace {

// Little of the signal is lost, and little of the next channel folds back.
constexpr double passband_hz = 90e3;
constexpr double stopband_hz = 160e3;
constexpr int filter_reach = 48; // samples; over half of it

} // namespace

void shift_down(span<const sample> samples, int first, double offset_hz, span<sample> out)
{
    const int begin = std::clamp(-first, 0, length(out));
    const int end = std::clamp(length(samples) - first, begin, length(out));
    std::fill(out.begin(), out.begin() + begin, 0);
    std::fill(out.begin() + end, out.end(), 0);
    if (begin < end)
        dsp::rotate(samples.part(first + begin, end - begin),
                    0,
                    -offset_hz / rate_hz,
                    &out[begin]);
}

burst_reader::burst_reader()
    : d_filter({ samples_per_bit, passband_hz / rate_hz, stopband_hz / rate_hz })
{
}

bool burst_reader::holds(const dwell& input, double position)
{
    const double first_bit = input.local(position) / samples_per_bit;
    return first_bit + tail_bits >= 0 &&
           first_bit + burst_bits - tail_bits <= length(input.samples) / samples_per_bit;
}

void burst_reader::read(const dwell& input,
                        double position,
                        double offset_hz,
                        span<sample> out)
{
    const double middle = input.local(position) + samples_per_bit / 2;
    const int first = static_cast<int>(std::floor(middle)) - filter_reach;
    d_centred.resize(static_cast<int>(length(out) * samples_per_bit) + 2 * filter_reach);
    shift_down(input.samples, first, offset_hz, d_centred);
    d_filter.interpolate_smoothly(d_centred, middle - first, out);

    constexpr std::array<sample, 4> back{ { { 1, 0 }, { 0, -1 }, { -1, 0 }, { 0, 1 } } };
    for (std::size_t bit = 0; bit < out.size(); ++bit)
        out[bit] *= back[bit % back.size()];
}

received_burst burst_reader::read(const dwell& input, double position, double offset_hz)
{
    received_burst received;
    read(input,
         position - received_burst::margin * samples_per_bit,
         offset_hz,
         received.values);
    return received;
}

} // namespace gr::cellsync::gsm
