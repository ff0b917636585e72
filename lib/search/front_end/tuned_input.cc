// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/front_end/tuned_input.h"

namespace gr::cellsync {

void tuned_input::expect(const tuning& stream)
{
    if (stream.changes_nothing() && !d_samples)
        d_samples.emplace(static_cast<std::size_t>(d_memory_s * d_rate_hz));
    if (!stream.changes_nothing() && !d_band)
        d_band.emplace(d_rate_hz, d_memory_s);
}

void tuned_input::push(span<const sample> in)
{
    if (d_samples)
        d_samples->push(in);
    if (d_band)
        d_band->push(in);
}

void tuned_input::flush()
{
    if (d_band)
        d_band->flush();
}

std::int64_t tuned_input::end(const tuning& stream) const
{
    return stream.changes_nothing() ? d_samples->end() : d_band->end(stream.rate_hz);
}

void tuned_input::read(const tuning& stream,
                       std::int64_t first,
                       span<sample> out,
                       scratch& memory) const
{
    if (stream.changes_nothing())
        d_samples->read(first, out);
    else
        d_band->read(stream.rate_hz, stream.shift_hz, first, out, memory);
}

} // namespace gr::cellsync
