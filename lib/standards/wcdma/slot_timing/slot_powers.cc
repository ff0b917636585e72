// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/slot_powers.h"

#include "core/shared_work.h"
#include "standards/wcdma/receiver/kernels.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr int shared_slots = 8;

} // namespace

float* slot_powers::prepare(int samples)
{
    d_slots = samples / slot_samples;
    const std::size_t end = std::size_t{ slot_samples } * (d_slots + 1);
    d_powers.resize(std::max(d_powers.size(), end + slot_samples));
    std::fill_n(&d_powers[end], slot_samples, 0.0F);
    return &d_powers[slot_samples];
}

void slot_powers::correlate(span<const sample> in, double offset_hz, scratch& memory)
{
    float* const powers = prepare(length(in));
    share_out_runs(d_slots, shared_slots, memory, [&](int slot, int end, scratch& own) {
        for (auto& correlator = own.get<slot_correlator>(); slot < end; ++slot) {
            correlator.start(in, slot, offset_hz);
            correlator.filter.write_powers(powers +
                                           std::ptrdiff_t{ slot_samples } * slot);
        }
    });
}

void slot_powers::correlate(const chip_stream& stream, scratch& memory)
{
    float* const powers = prepare(stream.samples() - symbol_samples);
    share_out_runs(d_slots, shared_slots, memory, [&](int slot, int end, scratch& own) {
        for (psc_filter& filter = own.get<slot_correlator>().filter; slot < end; ++slot) {
            filter.start_slot(stream, slot * slot_samples);
            filter.write_powers(powers + std::ptrdiff_t{ slot_samples } * slot);
        }
    });
}

void slot_powers::sum(int first, int count, double clock_ppm, float* sums) const
{
    std::array<int, frame_slots> offsets{};
    for (int index = 0; index < count; ++index)
        offsets.at(index) = offset(first + index, clock_ppm);
    sum_shifted(data(), span<const int>(offsets).first(count), { sums, slot_samples });
}

} // namespace gr::cellsync::wcdma
