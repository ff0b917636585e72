// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/recording.h"

#include "core/text.h"
#include "io/sigmf.h"

#include <algorithm>

namespace gr::cellsync {

namespace {

constexpr std::size_t samples_per_read = 16384;

void fill_gaps(recording_facts& facts, const recording_facts& more)
{
    facts.format = facts.format != nullptr ? facts.format : more.format;
    facts.sample_rate = facts.sample_rate ? facts.sample_rate : more.sample_rate;
    facts.center_hz = facts.center_hz ? facts.center_hz : more.center_hz;
}

} // namespace

recording::recording(const std::string& path, const recording_facts& given)
    : d_facts(given)
{
    if (const auto base = sigmf_base(path)) {
        fill_gaps(d_facts, read_sigmf_meta(*base + sigmf_meta_suffix));
        d_file.emplace(*base + sigmf_data_suffix, file::mode::read);
    } else {
        d_file.emplace(path, file::mode::read);
        fill_gaps(d_facts,
                  { match_sample_format(path.substr(path.rfind('.') + 1)), {}, {} });
    }
    if (d_facts.format == nullptr)
        throw std::invalid_argument(
            "the sample format of " + in_quotes(path) +
            " is not known: give --format cu8, ci8, ci16 or cf32");
    if (!d_facts.sample_rate)
        throw std::invalid_argument("the sample rate of " + in_quotes(path) +
                                    " is not known: give --rate");
    d_bytes.resize(samples_per_read * d_facts.format->bytes);
    d_samples.resize(samples_per_read);
}

void recording::skip(std::uint64_t samples)
{
    d_file->skip(samples * d_facts.format->bytes);
}

span<const sample> recording::read(std::uint64_t most)
{
    const std::size_t size = d_facts.format->bytes;
    const std::size_t wanted_bytes =
        std::min<std::uint64_t>(most, samples_per_read) * size;
    while (d_held_bytes < size) {
        const std::size_t count =
            wanted_bytes == 0
                ? 0
                : d_file->read(&d_bytes[d_held_bytes], wanted_bytes - d_held_bytes);
        if (count == 0)
            return {};
        d_held_bytes += count;
    }
    const auto out = span<sample>(d_samples).first(d_held_bytes / size);
    d_facts.format->decode(d_bytes.data(), out);
    d_held_bytes %= size;
    std::copy_n(d_bytes.data() + out.size() * size, d_held_bytes, d_bytes.data());
    return out;
}

} // namespace gr::cellsync
