// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npbch/npbch_decoder.h"

#include "support/errors.h"

namespace gr::cellsync::nbiot {

npbch_decoder::npbch_decoder(const config& settings)
    : d_false_alarm_probability(require_probability("false_alarm_probability",
                                                    settings.false_alarm_probability))
{
}

void npbch_decoder::process(const dwell& input,
                            span<const found_cell> in,
                            std::vector<confirmed_cell>& out)
{
    residual rest(input);
    for (const found_cell& candidate : in) {
        if (!candidate.is_valid() || !d_pilots.read(rest.as_dwell(), candidate))
            continue;
        d_channel.estimate(d_pilots);
        auto& known = d_cells.recall(candidate);
        if (!known.state.decoded)
            gather(input, known);

        confirmed_cell found{ candidate, {} };
        found.offset_hz = d_pilots.frames().offset_hz;
        found.score = d_pilots.score(d_false_alarm_probability);
        found.lasts_dwell = d_pilots.lasts();
        found.record = measure(input, known.state);
        if (const auto& decoded = known.state.decoded) {
            found.score = std::max(found.score, 1.0);
            found.sib1 = decoded->fields.format_of_sib1(decoded->sent.ports);
            found.record->status = status_decoded;
            found.record->sfn =
                dsp::wrap<std::int64_t>(known.frame + decoded->lead, sfn_period);
            found.record->ports = decoded->sent.ports;
            decoded->fields.describe(*found.record);
        }
        if (found.score < 1)
            continue;
        out.push_back(found);
        if (std::any_of(&candidate + 1, in.end(), [&](const found_cell& weaker) {
                return same_carrier(weaker.offset_hz, candidate.offset_hz);
            }))
            subtract(known, rest.writable());
    }
}

void npbch_decoder::gather(const dwell& input, cell_memory<progress>::entry& known)
{
    auto& combiner = known.state.combiner;
    if (!combiner)
        combiner =
            std::make_unique<mib_combiner>(d_pilots.id(), d_false_alarm_probability);
    subframe_grid grid;
    const auto held = d_pilots.frames().frames_with(npbch_subframe, input.samples.size());
    for (int frame = held.first; frame < held.end; ++frame) {
        const int subframe = frame * subframes + npbch_subframe;
        d_pilots.reader().read(subframe, control_symbols, grid);
        combiner->add(known.frame + frame, grid, d_channel, subframe);
    }
    known.state.decoded = combiner->decode();
    if (known.state.decoded || d_metric.empty())
        d_metric.assign(combiner->soft_bits().begin(), combiner->soft_bits().end());
    if (known.state.decoded)
        combiner.reset();
}

void npbch_decoder::subtract(const cell_memory<progress>::entry& known,
                             span<sample> samples)
{
    const auto& decoded = known.state.decoded;
    const int ports = decoded ? decoded->sent.ports : most_ports;
    const nrs pilots(d_pilots.id());
    const npbch broadcast(d_pilots.id());
    for (const pilot_series::row& each : d_pilots.rows()) {
        subframe_grid received{};
        for (int port = 0; port < ports; ++port) {
            subframe_grid sent{};
            if (decoded && dsp::wrap(each.subframe, subframes) == npbch_subframe)
                broadcast.modulate(decoded->sent,
                                   port,
                                   known.frame + decoded->lead +
                                       each.subframe / subframes,
                                   sent);
            pilots.write(ports, port, each.subframe, sent);
            const auto gains = d_channel.gains(each.subframe, port);
            for (std::size_t n = 0; n < sent.size(); ++n)
                received[n] += sent[n] * gains[n % subcarriers];
        }
        d_pilots.reader().subtract(each.subframe, received, samples);
    }
}

cell npbch_decoder::measure(const dwell& input, const progress& state) const
{
    const double signal = state.decoded ? d_channel.pilot_power(state.decoded->sent.ports)
                                        : std::max(d_channel.pilot_power(1),
                                                   d_channel.pilot_power(most_ports));
    cell record;
    record.standard = "nbiot";
    record.id = d_pilots.id();
    record.group = record.id / nsss_roots;
    record.status = status_confirmed;
    record.power_dbfs = dsp::to_db(subcarriers * signal * input.input_power);
    record.snr_db = dsp::to_db(signal / d_pilots.noise());
    record.rsrp_dbfs = dsp::to_db(signal * input.input_power); // TS 36.214 5.1.26
    return record;
}

} // namespace gr::cellsync::nbiot
