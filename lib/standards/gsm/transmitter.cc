// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/transmitter.h"

#include "core/plmn.h"
#include "support/choice.h"
#include "support/errors.h"

namespace gr::cellsync::gsm {

namespace {

constexpr int pulse_reach_bits = 3;

/// Rises from 0 to 1 around 0: a bit, smoothed by a Gaussian with BT = 0.3, and
/// integrated. TS 45.004 2.
double phase_pulse(double bits)
{
    const double sigma = std::sqrt(std::log(2.0)) / (2 * pi * 0.3);
    const auto ramp = [&](double time) {
        const double scaled = time / (sigma * std::sqrt(2.0));
        return time * std::erfc(-scaled) / 2 +
               sigma * std::exp(-scaled * scaled) / std::sqrt(2 * pi);
    };
    return ramp(bits + 0.5) - ramp(bits - 0.5);
}

bool read_switch(const transmitter_config& settings, const std::string& name)
{
    return require_choice(name, settings.options.at(name), std::array{ 0, 1 }) == 1;
}

system_information information_of(const cell& record)
{
    const std::vector<plmn> networks = plmns_to_send(record);
    if (networks.size() > 1)
        throw std::invalid_argument("a GSM cell names one operator: give mcc and mnc");
    return { networks.front(),
             static_cast<int>(
                 require_bits("area_code", record.area_code.value_or(1), 16)),
             require_bits("cell_identity", record.cell_identity.value_or(1), 16) };
}

} // namespace

cell_transmitter::cell_transmitter(const transmitter_config& settings)
    : d_bsic(require_range("id", settings.record.id, 0, cell_ids - 1)),
      d_first_frame_number(require_range(
          "frame_number", settings.record.frame_number.value_or(0), 0, hyperframe - 1)),
      d_information(information_of(settings.record)),
      d_load(require_range("load", settings.options.at("load"), 0.0, 1.0)),
      d_uneven_slots(read_switch(settings, "uneven_slots")),
      d_only_si3(read_switch(settings, "only_si3")),
      d_seed(settings.seed)
{
    constexpr int reach = pulse_reach_bits * oversampling;
    for (int n = -reach; n < reach; ++n)
        d_pulse.push_back(phase_pulse((n + 1.0) / oversampling) -
                          phase_pulse(static_cast<double>(n) / oversampling));
}

burst cell_transmitter::burst_of(int frame_number, int slot, dsp::random& source) const
{
    const int place = place_in_multiframe(frame_number);
    switch (slot == 0 ? channel_of(frame_number) : logical_channel::other) {
    case logical_channel::fcch:
        return {};
    case logical_channel::sch:
        return d_sch.encode({ d_bsic, frame_number });
    case logical_channel::bcch:
        return d_bcch.encode(
            d_information.write(d_only_si3 ? scheduled::si3 : schedule_of(frame_number)),
            d_bsic % colour_codes)[place - first_bcch_frame];
    case logical_channel::other:
        break;
    }
    if ((slot == 0 && place == multiframe - 1) || source.uniform() >= d_load)
        return dummy_burst();
    std::array<std::uint8_t, normal_format.data_bits> data{};
    for (std::uint8_t& bit : data)
        bit = source.bits() & 1U;
    return normal_burst(d_bsic % colour_codes, data);
}

/// TS 45.010 5.7 allows both lengths.
int cell_transmitter::slot_start(int slot) const
{
    return d_uneven_slots ? oversampling * (156 * slot + (slot + 3) / 4)
                          : oversampling * frame_bits / timeslots * slot;
}

// Equal bits turn the phase a quarter forwards, and each change takes half a turn back.
// The bits between bursts are ones, so a burst's changes add up to whole turns, and no
// frame depends on those before it.
void cell_transmitter::render(std::int64_t frame, int /*antenna*/, span<sample> out)
{
    const int lead = length(d_pulse) / 2;
    d_steps.assign(out.size() + d_pulse.size(), 0);
    const auto add_change = [&](int at) {
        for (int n = 0; n < length(d_pulse); ++n)
            d_steps[at + n] -= d_pulse[n] / 2;
    };
    dsp::random source(d_seed, frame);
    for (int slot = 0; slot < timeslots; ++slot) {
        const burst bits =
            burst_of(frame_number_of(d_first_frame_number + frame), slot, source);
        for (int bit = 0; bit <= burst_bits; ++bit)
            if ((bit < burst_bits ? bits[bit] : 1) != (bit > 0 ? bits[bit - 1] : 1))
                add_change(slot_start(slot) + oversampling * bit);
    }
    add_change(length(out)); // the next frame's first

    double turns = static_cast<double>(frame % 2) * frame_bits / 4;
    for (int n = -lead; n < length(out); ++n) {
        if (n >= 0)
            out[n] = dsp::phasor(turns + n / (4.0 * oversampling));
        turns += d_steps[n + lead];
    }
}

} // namespace gr::cellsync::gsm
