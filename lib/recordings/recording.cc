// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/recording.h"

#include "dsp/kernels.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace gr::cellsync {

namespace {

constexpr std::uint64_t samples_per_read = 16384;
constexpr std::uint64_t last_position = 1ULL << 52; // so that no count of bytes overflows

std::optional<std::uint64_t> count_samples(const recording_source& source,
                                           std::size_t stride)
{
    if (!source.bytes->size())
        return std::nullopt;
    const std::uint64_t end = std::min(*source.bytes->size(), source.layout.end_byte);
    std::uint64_t samples = 0;
    for (const capture& each : source.layout.captures) {
        if (samples < each.first_sample) // the file ends before it
            break;
        samples = std::max(each.first_sample,
                           (end - std::min(end, each.bytes_before)) / stride);
    }
    return samples;
}

} // namespace

recording::recording(const std::string& path, const recording_facts& given)
    : d_source(open_recording(path, given)),
      d_format(*d_source.layout.facts.format),
      d_stride(d_format.bytes * d_source.layout.channels),
      d_size(count_samples(d_source, d_stride)),
      d_bytes(samples_per_read * d_stride),
      d_samples(samples_per_read)
{
}

std::vector<capture>::const_iterator recording::capture_at(std::uint64_t index) const
{
    const std::vector<capture>& all = d_source.layout.captures;
    return std::prev(
        std::partition_point(all.begin(), all.end(), [&](const capture& each) {
            return each.first_sample <= index;
        }));
}

std::uint64_t recording::next_byte() const
{
    return capture_at(d_position)->bytes_before + d_position * d_stride + d_held_bytes;
}

std::optional<double> recording::center_hz(std::uint64_t index) const
{
    const std::optional<double> first_hz = d_source.layout.facts.center_hz;
    if (!first_hz)
        return std::nullopt;
    return *first_hz + capture_at(index)->retuned_hz;
}

double recording::sample_rate() const
{
    return *d_source.layout.facts.sample_rate * capture_at(d_position)->rate_ratio;
}

std::optional<double> recording::utc_s() const
{
    const std::optional<double> first_s = d_source.layout.facts.utc_s;
    if (!first_s)
        return std::nullopt;
    return *first_s + seconds_at(d_position) + capture_at(d_position)->lost_s;
}

std::optional<place> recording::where() const
{
    const std::optional<place> own = capture_at(d_position)->where;
    return own ? own : d_source.layout.facts.where;
}

double recording::seconds_at(std::uint64_t index) const
{
    const capture& its = *capture_at(index);
    return (its.first_tick +
            static_cast<double>(index - its.first_sample) / its.rate_ratio) /
           *d_source.layout.facts.sample_rate;
}

std::uint64_t recording::index_at(double seconds) const
{
    const std::vector<capture>& all = d_source.layout.captures;
    const double tick = std::max(seconds, 0.0) * *d_source.layout.facts.sample_rate;
    const capture& its =
        *std::prev(std::partition_point(all.begin(), all.end(), [&](const capture& each) {
            return each.first_tick <= tick;
        }));
    return its.first_sample + std::llround((tick - its.first_tick) * its.rate_ratio);
}

bool recording::at_break() const
{
    return at_capture() && capture_at(d_position)->follows_break;
}

void recording::skip(std::uint64_t samples)
{
    d_position += std::min(samples, last_position - d_position);
    if (samples > 0)
        d_held_bytes = 0;
}

span<const sample> recording::read(std::uint64_t most)
{
    most = std::min(most, samples_per_read);
    if (const auto next = capture_at(d_position) + 1;
        next != d_source.layout.captures.end())
        most = std::min(most, next->first_sample - d_position);
    const std::uint64_t end_byte = d_source.layout.end_byte;
    while (d_held_bytes < d_stride) {
        const std::uint64_t at = next_byte();
        if (most == 0 || at >= end_byte)
            return {};
        const std::size_t count =
            d_source.bytes->read(at,
                                 &d_bytes[d_held_bytes],
                                 std::min(most * d_stride - d_held_bytes, end_byte - at));
        if (count == 0)
            return {};
        d_held_bytes += count;
    }
    const auto out = span<sample>(d_samples).first(d_held_bytes / d_stride);
    if (d_stride > d_format.bytes)
        for (std::size_t i = 0; i < out.size(); ++i)
            std::memmove(&d_bytes[i * d_format.bytes],
                         &d_bytes[i * d_stride + d_source.channel * d_format.bytes],
                         d_format.bytes);
    d_format.decode(d_bytes.data(), out);
    if (d_source.layout.gain != 1)
        dsp::scale(out, d_source.layout.gain, out.data());
    d_position += out.size();
    d_held_bytes %= d_stride;
    std::copy_n(d_bytes.data() + out.size() * d_stride, d_held_bytes, d_bytes.data());
    return out;
}

} // namespace gr::cellsync
