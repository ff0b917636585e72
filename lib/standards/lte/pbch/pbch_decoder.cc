// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pbch/pbch_decoder.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "support/errors.h"

namespace gr::cellsync::lte {

pbch_decoder::pbch_decoder(const config& settings) : d_config(settings)
{
    require_probability("false_alarm_probability", settings.false_alarm_probability);
    require_range("repeat_s", settings.repeat_s, 0.0, 1e6);
}

void pbch_decoder::process(const dwell& input,
                           span<const found_cell> in,
                           std::vector<found_cell>& out)
{
    const auto is_stale = [&](const decoded_cell& known) {
        return -input.local(static_cast<double>(known.at)) >=
               d_config.repeat_s * ofdm::rate_hz;
    };
    d_decoded.erase(std::remove_if(d_decoded.begin(), d_decoded.end(), is_stale),
                    d_decoded.end());

    // Fresh cells are worked on only to take them away from a weaker one that is not.
    out.assign(in.begin(), in.end());
    int needed = length(out);
    while (needed > 0 && has_cell(d_decoded, out[needed - 1].key()))
        --needed;

    residual rest(input);
    for (int index = 0; index < needed; ++index) {
        found_cell& found = out[index];
        const auto track = track_of(found, input);
        if (!track || !found.record)
            continue;
        const auto known = decode(rest.samples(), *track);
        if (known) {
            found.record->status = status_decoded;
            found.record->ports = known->ports;
            found.record->sfn = known->sfn;
            known->fields.describe(*found.record);
            if (!has_cell(d_decoded, found.key()))
                d_decoded.push_back({ found.key(), input.begin });
        }
        if (index + 1 < needed)
            subtract(*track, known, rest);
    }
}

std::optional<pbch_decoder::reading> pbch_decoder::decode(span<const sample> samples,
                                                          const cell_track& track)
{
    d_pbch.select(track.pci, track.layout);
    read_bursts(samples, track);
    constexpr std::array port_counts{ 2, 1, 4 };
    int usable = 0;
    for (const int ports : port_counts) {
        if (ports > 1)
            estimate_ports(samples, track, ports - 2);
        if (d_grids[ports / 4].rows() == 0)
            break;
        ++usable;
        if (const auto known = decode_with(ports, pbch::frames))
            return known;
    }
    if (length(bursts()) > pbch::frames)
        for (const int ports : span<const int>(port_counts).first(usable))
            if (const auto known = decode_with(ports, pbch::frames * pbch::run_blocks))
                return known;
    return std::nullopt;
}

void pbch_decoder::read_bursts(span<const sample> samples, const cell_track& track)
{
    d_codec.tune(track.offset_hz / ofdm::rate_hz);
    d_burst_count = 0;
    d_weights.assign(central_subcarriers, 0);
    for (int frame = track.first_slot() / slots_per_frame - 1;
         track.position(frame * slots_per_frame, 0) < length(samples);
         ++frame) {
        const auto position = [&](int symbol) {
            return track.position(frame * slots_per_frame + pbch::slot, symbol);
        };
        if (!d_codec.fits(position(0), samples.size()) ||
            !d_codec.fits(position(pbch::symbols - 1), samples.size()))
            continue;
        d_bursts.resize(std::max(d_bursts.size(), ++d_burst_count));
        burst& next = d_bursts[d_burst_count - 1];
        next.frame = frame;
        next.received.clear();
        for (int symbol = 0; symbol < pbch::symbols; ++symbol) {
            const auto values = d_codec.read(samples, position(symbol));
            dsp::add_power(values, d_weights.data());
            for (const auto& element : d_pbch.elements())
                if (element.symbol == symbol)
                    next.received.push_back(values[element.subcarrier]);
        }
    }

    // A subcarrier far above the others holds a spur, and counts for less.
    std::array<float, central_subcarriers> powers{};
    std::copy(d_weights.begin(), d_weights.end(), powers.begin());
    const float usual = 2 * dsp::median_in_place(powers);
    for (float& weight : d_weights)
        weight = weight > usual ? usual / weight : 1;
}

void pbch_decoder::estimate_ports(span<const sample> samples,
                                  const cell_track& track,
                                  int first_port)
{
    pilot_grid& grid = d_grids[first_port / 2];
    grid.read(samples, track);
    std::array<sample, central_subcarriers> channel;
    for (int port = first_port; port < first_port + 2 && grid.rows() > 0; ++port) {
        d_ports[port].estimate(grid, port - first_port);
        for (burst& each : bursts()) {
            d_ports[port].channel(
                grid.row_near(each.frame * slots_per_frame + pbch::slot), channel);
            each.channels[port].clear();
            for (const auto& element : d_pbch.elements())
                each.channels[port].push_back(channel[element.subcarrier]);
        }
    }
}

std::optional<pbch_decoder::reading> pbch_decoder::decode_with(int ports, int frames)
{
    const auto& elements = d_pbch.elements();
    d_symbols.resize(elements.size());
    for (burst& each : bursts()) {
        for (std::size_t i = 0; i < elements.size(); ++i)
            d_symbols[i] = each.received[i] * d_weights[elements[i].subcarrier];
        each.soft.resize(elements.size());
        combine(d_symbols, each.channels, ports, each.soft);
    }

    // A block or run may begin at any frame, also before the dwell. The fullest go first,
    // and a run is of no use unless it has more than a block.
    const int count = length(bursts());
    const int fewest =
        frames == pbch::frames ? 1 : std::max(pbch::frames, (count - 1) / 2) + 1;
    for (int held = std::min(frames, count); held >= fewest; --held)
        for (int start = 1 - frames; start < count; ++start) {
            const int first = std::max(start, 0);
            const int end = std::min(start + frames, count);
            if (end - first != held)
                continue;
            d_pbch.clear();
            for (int index = first; index < end; ++index)
                d_pbch.add_frame(d_bursts[index].soft, index - start);
            const auto block = d_pbch.decode(ports);
            if (!block || block->fields.sfn % frames != 0 || !is_convincing(*block))
                continue;

            const auto& soft = d_bursts[first].soft;
            const float gain = std::sqrt(2 * static_cast<float>(soft.size()) /
                                         (dsp::energy(soft) + 1e-30F));
            d_metric.clear();
            for (const sample value : soft)
                d_metric.insert(d_metric.end(),
                                { gain * value.real(), gain * value.imag() });
            const int block_frame = d_bursts[first].frame - (first - start);
            return reading{ block->fields,
                            ports,
                            dsp::wrap(block->fields.sfn - block_frame, sfn_period) };
        }
    return std::nullopt;
}

/// Bounds the chance that noise gives so good a block, by counting the blocks it could
/// have given. Nearly all networks send the spare bits as zeros, which makes them a
/// second check.
bool pbch_decoder::is_convincing(const pbch::block& block) const
{
    // Runs add about as many tries again, as their frame number must fit.
    const double tries = 6.0 * static_cast<double>(d_burst_count + pbch::frames - 1);
    const double plausible_blocks = 0.75 * (block.fields.spare == 0 ? 0x1p14 : 0x1p24);
    // Real soft bits carry half of what as many complex values do. The decoder picks the
    // best of 2^40 words, so even a poor fit is no likelier than that.
    const double chance_of_fit = std::min(
        0x1p-40, std::exp(-dsp::match_score(block.fit, pbch::coded_bits / 2.0)) / 10);
    return tries * plausible_blocks * chance_of_fit < d_config.false_alarm_probability;
}

void pbch_decoder::subtract(const cell_track& track,
                            const std::optional<reading>& known,
                            residual& rest)
{
    const span<sample> samples = rest.writable();
    for (int port = 0; port < (known && known->ports == 4 ? 4 : 2); port += 2)
        if (d_grids[port / 2].rows() > 0)
            d_grids[port / 2].subtract(
                { d_ports[port].at_pilots(), d_ports[port + 1].at_pilots() }, samples);
    if (!known)
        return;

    const auto& elements = d_pbch.elements();
    d_precoded.resize(elements.size());
    for (burst& each : bursts()) {
        d_pbch.modulate(known->fields,
                        known->ports,
                        dsp::wrap(known->sfn + each.frame, sfn_period),
                        d_symbols);
        std::fill(each.soft.begin(), each.soft.end(), 0);
        for (int port = 0; port < known->ports; ++port) {
            precode(d_symbols, known->ports, port, d_precoded);
            dsp::add_product(d_precoded, each.channels[port].data(), each.soft.data());
        }
        // A network may send the PBCH at another level than its pilots.
        const float gain = dsp::correlate(each.received, each.soft.data()).real() /
                           (dsp::energy(each.soft) + 1e-30F);
        for (int symbol = 0; symbol < pbch::symbols; ++symbol) {
            std::array<sample, central_subcarriers> values{};
            for (std::size_t i = 0; i < elements.size(); ++i)
                if (elements[i].symbol == symbol)
                    values[elements[i].subcarrier] = each.soft[i];
            d_codec.add(values,
                        -gain,
                        track.position(each.frame * slots_per_frame + pbch::slot, symbol),
                        track.layout.prefix(symbol),
                        samples);
        }
    }
}

} // namespace gr::cellsync::lte
