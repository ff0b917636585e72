// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sib1/slot_reader.h"

namespace gr::cellsync::nr {

namespace {

int oversampling_for(const coreset& area, const numerology& stream)
{
    constexpr double flat_share = 0.84;
    int oversampling = 1;
    while (flat_share * oversampling * stream.rate_hz() <
           area.subcarriers() * area.spacing.spacing_hz())
        oversampling *= 2;
    return oversampling;
}

} // namespace

slot_reader::slot_reader(const dwell& input,
                         const numerology& stream,
                         const coreset& area,
                         const timing& cell)
    : d_input(&input),
      d_stream(stream),
      d_area(area),
      d_cell(cell),
      d_middle_hz(cell.offset_hz + area.middle_hz() / cell.stretch),
      d_heard(heard_subcarriers(input,
                                stream,
                                true,
                                cell.offset_hz + area.lowest_hz,
                                area.spacing.spacing_hz(),
                                area.subcarriers())),
      d_oversampling(input.wide != nullptr ? oversampling_for(area, stream) : 1),
      d_reader(d_oversampling * fft_size * stream.scs_khz() / area.spacing.scs_khz())
{
}

double slot_reader::time_s(int slot, int symbol) const
{
    const int per_frame = d_area.spacing.slots_per_frame();
    const int within = dsp::wrap(slot, per_frame);
    return frame_s * (slot - within) / per_frame +
           d_area.spacing.time_s(symbols_per_slot * within + symbol);
}

double slot_reader::position_of(double time_s) const
{
    return d_cell.frame_start + time_s * d_stream.rate_hz() * d_cell.stretch;
}

bool slot_reader::holds(int slot, int symbols) const
{
    return position_of(time_s(slot, 0)) >= 0 &&
           position_of(time_s(slot, symbols)) <=
               length(d_input->samples) + 2 * prefix_samples;
}

void slot_reader::read(int slot, int first, int end, slot_grid& out)
{
    span<const sample> samples = d_input->samples;
    double origin = 0;
    double mixed_hz = d_middle_hz; // what is left to take away
    if (d_input->wide != nullptr) {
        origin = std::floor(position_of(time_s(slot, first))) - 2 * prefix_samples;
        const auto count =
            static_cast<std::size_t>(position_of(time_s(slot, end)) - origin);
        const auto fetched =
            d_input->memory.room<sample, slot_reader>(d_oversampling * count);
        d_input->wide->fetch(
            d_oversampling, d_middle_hz, std::llround(d_input->global(origin)), fetched);
        samples = fetched;
        mixed_hz = 0;
    }
    const double turns_per_sample = mixed_hz / d_stream.rate_hz();
    for (int symbol = first; symbol < end; ++symbol) {
        const double time = time_s(slot, symbol);
        const double position = position_of(time);
        d_reader.read(samples,
                      { d_oversampling * (position - origin),
                        turns_per_sample,
                        turns_per_sample * position +
                            (d_cell.rotation_hz - d_area.middle_hz()) * time },
                      d_heard.begin - d_area.subcarriers() / 2,
                      out.symbol(symbol).part(d_heard.begin, d_heard.size()));
    }
}

} // namespace gr::cellsync::nr
