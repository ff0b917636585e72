// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/recording_reader.h>

#include "recordings/recording.h"
#include "support/text.h"

namespace gr::cellsync {

recording_reader::recording_reader(const std::string& path,
                                   std::optional<double> sample_rate,
                                   std::optional<double> center_hz,
                                   const std::string& format)
    : d_recording(std::make_unique<recording>(
          path,
          recording_facts{ format.empty() ? nullptr : &find_sample_format(format),
                           sample_rate,
                           center_hz }))
{
}

recording_reader::~recording_reader() = default;

double recording_reader::sample_rate() const { return d_recording->sample_rate(); }

std::optional<double> recording_reader::center_hz() const
{
    return d_recording->center_hz();
}

std::optional<double> recording_reader::utc_s() const { return d_recording->utc_s(); }

std::optional<std::pair<double, double>> recording_reader::place() const
{
    const auto where = d_recording->where();
    return where ? std::optional(std::pair(where->latitude, where->longitude))
                 : std::nullopt;
}

std::optional<std::uint64_t> recording_reader::size() const
{
    return d_recording->size();
}

std::vector<std::string> recording_reader::notes() const
{
    return d_recording->source().layout.notes;
}

void recording_reader::skip(std::uint64_t count) { d_recording->skip(count); }

std::vector<std::complex<float>> recording_reader::read(std::uint64_t count)
{
    std::vector<sample> samples;
    span<const sample> piece;
    do {
        piece = d_recording->read(count - samples.size());
        samples.insert(samples.end(), piece.begin(), piece.end());
    } while (!piece.empty() && !d_recording->at_break());
    return samples;
}

std::optional<double> read_quantity(const std::string& text)
{
    return parse_quantity(text);
}

} // namespace gr::cellsync
