// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/recording.h"

#include <algorithm>

namespace gr::cellsync {

namespace {

constexpr std::uint64_t samples_per_read = 16384;
constexpr std::uint64_t last_position = 1ULL << 56; // so that no count of bytes overflows

std::optional<std::uint64_t> count_samples(const recording_source& source)
{
    if (!source.bytes->size())
        return std::nullopt;
    const std::uint64_t end = std::min(*source.bytes->size(), source.layout.end_byte);
    std::uint64_t samples = 0;
    for (const capture& each : source.layout.captures) {
        if (samples < each.first_sample) // the file ends before it
            break;
        samples = std::max(each.first_sample,
                           (end - std::min(end, each.bytes_before)) /
                               source.layout.facts.format->bytes);
    }
    return samples;
}

} // namespace

recording::recording(const std::string& path, const recording_facts& given)
    : d_source(open_recording(path, given)),
      d_format(*d_source.layout.facts.format),
      d_size(count_samples(d_source)),
      d_bytes(samples_per_read * d_format.bytes),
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
    return capture_at(d_position)->bytes_before + d_position * d_format.bytes +
           d_held_bytes;
}

std::optional<double> recording::center_hz(std::uint64_t index) const
{
    const std::optional<double> first_hz = d_source.layout.facts.center_hz;
    if (!first_hz)
        return std::nullopt;
    return *first_hz + capture_at(index)->retuned_hz;
}

bool recording::at_break() const
{
    const capture& current = *capture_at(d_position);
    return current.follows_break && current.first_sample == d_position;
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
    while (d_held_bytes < d_format.bytes) {
        const std::uint64_t at = next_byte();
        if (most == 0 || at >= end_byte)
            return {};
        const std::size_t count = d_source.bytes->read(
            at,
            &d_bytes[d_held_bytes],
            std::min(most * d_format.bytes - d_held_bytes, end_byte - at));
        if (count == 0)
            return {};
        d_held_bytes += count;
    }
    const auto out = span<sample>(d_samples).first(d_held_bytes / d_format.bytes);
    d_format.decode(d_bytes.data(), out);
    d_position += out.size();
    d_held_bytes %= d_format.bytes;
    std::copy_n(
        d_bytes.data() + out.size() * d_format.bytes, d_held_bytes, d_bytes.data());
    return out;
}

} // namespace gr::cellsync
