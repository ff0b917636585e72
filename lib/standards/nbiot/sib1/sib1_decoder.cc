// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/sib1/sib1_decoder.h"

#include "standards/nbiot/sib1/message.h"
#include "support/limits.h"

#include <utility>

namespace gr::cellsync::nbiot {

namespace {

/// Whether its MIB-NB has been read, and makes sense, as a tag from elsewhere may not.
bool has_mib(const confirmed_cell& found)
{
    const auto is_within = [](int value, int low, int high) {
        return value >= low && value <= high;
    };
    return found.is_valid() && found.record &&
           is_within(found.record->sfn.value_or(-1), 0, sfn_period - 1) &&
           is_within(found.record->ports.value_or(0), 1, most_ports) &&
           is_within(found.sib1.schedule, 0, sib1_format::schedules - 1) &&
           is_within(found.sib1.crs_ports, 0, eutra::most_ports);
}

} // namespace

sib1_decoder::sib1_decoder(const config& settings)
    : d_combine_frames(
          require_range("combine_s", settings.combine_s, 0.0, longest_duration_s) /
          ofdm::frame_s)
{
}

void sib1_decoder::process(const dwell& input,
                           span<const confirmed_cell> in,
                           std::vector<confirmed_cell>& out)
{
    for (const confirmed_cell& found : in) {
        out.push_back(found);
        if (!has_mib(found))
            continue;
        auto& known = d_cells.recall(found);
        if (!known.state.message)
            gather(input, found, known);
        if (known.state.message)
            known.state.message->describe(*out.back().record);
    }
}

void sib1_decoder::gather(const dwell& input,
                          const confirmed_cell& found,
                          cell_memory<progress>::entry& known)
{
    progress& state = known.state;
    const int ports = *found.record->ports;
    if (!state.transport ||
        static_cast<double>(known.frame - state.first_frame) > d_combine_frames) {
        state.transport = std::make_unique<npdsch>(found.id, ports, found.sib1);
        state.first_frame = known.frame;
    }
    const auto elements = state.transport->elements();

    bool has_grown = false;
    subframe_grid grid;
    const auto held =
        timeline_of(found, input).frames_with(sib1_subframe, input.samples.size());
    for (int frame = held.first; frame < held.end; ++frame) {
        const int sfn = dsp::wrap(*found.record->sfn + frame, sfn_period);
        if (known.frame + frame < state.next_frame || !state.transport->is_sent_in(sfn))
            continue;
        if (!std::exchange(has_grown, true)) {
            if (!d_pilots.read(input, found))
                return;
            d_channel.estimate(d_pilots);
        }
        state.next_frame = known.frame + frame + 1;
        const int subframe = frame * subframes + sib1_subframe;
        d_pilots.reader().read(subframe, state.transport->first_symbol(), grid);
        for (std::size_t n = 0; n < elements.size(); ++n)
            grid[n] = grid[elements[n]];
        const auto soft = d_channel.soft_bits(
            subframe, elements, span<const sample>(grid).first(elements.size()), ports);
        state.transport->add(soft, sfn);
        d_metric.assign(soft.begin(), soft.end());
    }
    if (const auto block = has_grown ? state.transport->decode() : std::nullopt)
        state.message = unpack_sib1(*block);
    if (state.message)
        state.transport.reset();
}

} // namespace gr::cellsync::nbiot
