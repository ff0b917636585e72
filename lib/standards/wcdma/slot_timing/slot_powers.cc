// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/slot_powers.h"

#include "standards/wcdma/receiver/kernels.h"

namespace gr::cellsync::wcdma {

float* slot_powers::prepare(int samples)
{
    d_slots = samples / slot_samples;
    d_powers.resize(std::size_t{ slot_samples } * (d_slots + 2));
    std::fill_n(d_powers.end() - slot_samples, slot_samples, 0.0F);
    return &d_powers[slot_samples];
}

void slot_powers::correlate(span<const sample> in, double offset_hz)
{
    float* const powers = prepare(length(in));
    d_one_slot.tune({ offset_hz });
    for (int first = 0; first < d_slots * slot_samples; first += slot_samples) {
        d_one_slot.load(in, first, psc_filter::symbols_read);
        d_correlator.start_slot(d_one_slot, 0);
        d_correlator.write_powers(powers + first);
    }
}

void slot_powers::correlate(const chip_stream& stream)
{
    float* const powers = prepare(stream.samples() - symbol_samples);
    for (int first = 0; first < d_slots * slot_samples; first += slot_samples) {
        d_correlator.start_slot(stream, first);
        d_correlator.write_powers(powers + first);
    }
}

void slot_powers::sum(int first, int count, double clock_ppm, float* sums) const
{
    std::array<int, frame_slots> offsets{};
    for (int index = 0; index < count; ++index)
        offsets.at(index) = offset(first + index, clock_ppm);
    sum_shifted(data(), span<const int>(offsets).first(count), { sums, slot_samples });
}

} // namespace gr::cellsync::wcdma
