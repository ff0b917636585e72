// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/decoder.h"

#include "core/old_cells.h"
#include "support/errors.h"

#include <numeric>
#include <utility>

namespace gr::cellsync::lte {

namespace {

constexpr double least_covered_share = 0.5;
constexpr int eager_dwells = 4; // tried in a row, before the pauses begin

constexpr double largest_offset_difference_hz = 500;
constexpr int most_subtracted = 3;

/// Empty unless the finding's record has a MIB that could have been sent.
std::optional<cell_format> format_of(const cell& record, const cell_track& track)
{
    const int ports = record.ports.value_or(0);
    if (!record.sfn || !record.n_rb || (ports != 1 && ports != 2 && ports != most_ports))
        return std::nullopt;
    try {
        return cell_format{ track.pci, track.layout, ports, mib::from_record(record) };
    } catch (const std::invalid_argument&) { // tags can come from anywhere
        return std::nullopt;
    }
}

bool same_format(const cell_format& a, const cell_format& b)
{
    return a.layout.tdd == b.layout.tdd && a.layout.extended_cp == b.layout.extended_cp &&
           a.ports == b.ports && a.fields.pack() == b.fields.pack();
}

} // namespace

double sib1_rate_hz(const cell& record)
{
    constexpr double rate_per_rb_hz = 192e3; // 180 kHz, and room for the input's edges
    return record.mcc ? 0 : record.n_rb.value_or(0) * rate_per_rb_hz;
}

int sib1_decoder::known_cell::sfn_at(int slot) const
{
    const int frames = (slot - dsp::wrap(slot, slots_per_frame)) / slots_per_frame;
    return dsp::wrap(sfn + frames, sfn_period);
}

bool sib1_decoder::known_cell::has_sib1_at(int slot) const
{
    return dsp::wrap(slot, slots_per_frame) == 2 * sib1_subframe && sfn_at(slot) % 2 == 0;
}

sib1_decoder::sib1_decoder(const config& settings) : d_config(settings)
{
    require_range("retry_s", settings.retry_s, 0.0, 1e6);
}

void sib1_decoder::process(const dwell& input,
                           span<const found_cell> in,
                           std::vector<found_cell>& out)
{
    forget_old_cells(d_cells, input.global(0), ofdm::rate_hz);
    d_stronger.clear();
    for (const found_cell& found : in) {
        out.push_back(found);
        const auto track = track_of(found, input);
        known_cell* const known = track && found.record ? recall(found, *track) : nullptr;
        if (known == nullptr)
            continue;
        if (!known->fields && input.global(0) >= known->next_try &&
            covered_share(input, found.offset_hz, known->format.n_rb()) >
                least_covered_share)
            work_on(input, { known, *track });
        if (known->fields)
            known->fields->describe(*out.back().record);
        if (!std::exchange(known->tilt_was_tried, true))
            known->tilt = measure_tilt(input, *track, known->format.n_rb());
        if (known->tilt) {
            out.back().tilt_db = known->tilt->db;
            out.back().tilt_reach_hz = known->tilt->reach_hz;
        }
        d_stronger.push_back({ known, *track });
    }
}

/// Brings what is known of the cell up to date. Null until it has shown a MIB.
sib1_decoder::known_cell* sib1_decoder::recall(const found_cell& found,
                                               const cell_track& track)
{
    auto known = find_cell(d_cells, found.key());
    if (const auto format = format_of(*found.record, track)) {
        if (known == d_cells.end())
            known = d_cells.emplace(known);
        else if (!same_format(known->format, *format))
            *known = {};
        known->format = *format;
        known->sfn = *found.record->sfn;
    } else if (known != d_cells.end() && known->format.layout.tdd == track.layout.tdd &&
               known->format.layout.extended_cp == track.layout.extended_cp) {
        const double frames =
            (found.position - known->sighted.frame_start) / track.frame_length();
        known->sfn = dsp::wrap(known->sfn + dsp::round_to_int(frames), sfn_period);
    } else {
        return nullptr;
    }
    known->sighted = found.key();
    return &*known;
}

void sib1_decoder::work_on(const dwell& input, const sighted_cell& wanted)
{
    known_cell& known = *wanted.known;
    const cell_track& track = wanted.track;
    const int dwell_samples = length(input.samples);

    std::vector<std::pair<int, int>> missed; // slots without a grant, and lessons by then
    for (int slot = track.first_slot();
         !known.fields && track.position(slot, 0) < dwell_samples;
         ++slot) {
        if (!known.has_sib1_at(slot) || !subframe_grid::fits(input, track, slot) ||
            input.global(track.position(slot, 0)) < known.read_until)
            continue;
        known.read_until = input.global(track.position(slot + 2, 0));
        if (!receive(input, wanted, slot, true))
            missed.emplace_back(slot, known.grants.lessons());
    }
    for (const auto& [slot, lessons] : missed)
        if (!known.fields && known.grants.lessons() > lessons)
            receive(input, wanted, slot, false);

    if (known.fields) {
        known.blocks.clear();
    } else if (++known.failed_dwells >= eager_dwells) {
        const double pause =
            std::ldexp(dwell_samples, known.failed_dwells - eager_dwells + 1);
        known.next_try = input.global(std::min(pause, d_config.retry_s * ofdm::rate_hz));
    }
}

/// Adds one transmission to the cell's block, and tries to decode that. False when no
/// grant was found.
bool sib1_decoder::receive(const dwell& input,
                           const sighted_cell& wanted,
                           int slot,
                           bool is_new)
{
    known_cell& known = *wanted.known;
    if (!d_receiver)
        d_receiver = std::make_unique<subframe_receiver>();
    d_receiver->grid().read(input, wanted.track, slot, known.format.n_rb());
    for (int index = 0; index < std::min(length(d_stronger), most_subtracted); ++index)
        subtract(d_stronger[index], wanted, slot);

    d_receiver->select(known.format, sib1_subframe);
    const auto found = known.grants.find(*d_receiver, known.sfn_at(slot), is_new);
    if (!found)
        return false;
    const grant& given = found->given;
    const auto soft =
        d_receiver->soft_bits(pdsch_elements(known.format, found->message.region, given),
                              pdsch_scrambling(known.format.pci));
    const float energy =
        std::inner_product(soft.begin(), soft.end(), soft.begin(), 1e-20F);
    d_metric.assign(soft.begin(), soft.end());
    for (float& value : d_metric)
        value *= std::sqrt(static_cast<float>(soft.size()) / energy);

    soft_block& sums =
        known.blocks.try_emplace(given.block_bits, given.block_bits).first->second;
    sums.add(soft, given.redundancy_version);
    if (const auto block = sums.decode()) {
        known.fields = sib1::unpack(*block);
        known.block = *block;
    }
    return true;
}

/// Takes what is known of a stronger cell out of the grid, if its symbols line up with
/// it.
void sib1_decoder::subtract(const sighted_cell& stronger,
                            const sighted_cell& wanted,
                            int wanted_slot)
{
    known_cell& known = *stronger.known;
    const cell_format& format = known.format;
    const cell_track& track = stronger.track;
    const double position = wanted.track.position(wanted_slot, 0);
    const int slot = 2 * dsp::round_to_int((position - track.position(0, 0)) /
                                           track.frame_length() * subframes_per_frame);
    const double delay_s = (track.position(slot, 0) - position) / ofdm::rate_hz;
    if (delay_s < subframe_channel::earliest_delay_s ||
        delay_s > subframe_channel::latest_delay_s ||
        std::abs(track.offset_hz - wanted.track.offset_hz) >
            largest_offset_difference_hz ||
        format.n_rb() != wanted.known->format.n_rb() ||
        format.symbols() != wanted.known->format.symbols() ||
        !track.layout.surely_downlink(slot))
        return;

    d_receiver->select(format, dsp::wrap(slot, slots_per_frame) / 2);
    d_receiver->subtract_pilots();
    if (!known.has_sib1_at(slot))
        return;
    // A cell that is still unread has summed this subframe already.
    const auto found =
        known.grants.find(*d_receiver, known.sfn_at(slot), known.fields.has_value());
    if (!found)
        return;
    const control_region& region = found->message.region;
    d_receiver->subtract(pcfich_burst(format, sib1_subframe, region.cfi));
    d_receiver->subtract(pdcch_burst(format, found->message));
    if (length(known.block) == found->given.block_bits)
        d_receiver->subtract(pdsch_burst(format, region, found->given, known.block));
}

} // namespace gr::cellsync::lte
