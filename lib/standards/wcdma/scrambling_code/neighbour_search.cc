// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/scrambling_code/neighbour_search.h"

#include "standards/wcdma/scrambling_code/blind_search.h"
#include "support/errors.h"

namespace gr::cellsync::wcdma {

namespace {

constexpr int most_rounds = 4;
constexpr peak_picker::config peaks_per_round{ 12, 4, 3 };

// A site delays each sector by 0 to 9 symbols: T_cell of TS 25.402 5.
constexpr int largest_sector_delay = 9;

// A false nomination only costs a test of the CPICH.
constexpr double false_nomination_probability = 0.02;

cell_track track_at(int code, double position, double offset_hz)
{
    cell_track cell;
    cell.code = code;
    cell.position = position;
    cell.offset_hz = offset_hz;
    return cell;
}

} // namespace

neighbour_search::neighbour_search(const code_picker::config& bank,
                                   std::vector<int> listed)
    : d_listed(std::move(listed)), d_slots(peaks_per_round), d_bank(bank)
{
    for (const int code : d_listed)
        require_range("a neighbour's id", code, 0, primary_codes - 1);
}

bool neighbour_search::try_group(carrier_tracker& carrier,
                                 carrier_view& view,
                                 int group,
                                 double position)
{
    cell_track cell = track_at(0, position, view.stream().tuning().offset_hz);
    const auto decision =
        d_bank.decide(view.stream(), group, view.place(cell).frame_start);
    if (!decision)
        return false;
    cell.code = decision->code;
    return carrier.adopt(view, cell, carrier_view::frequency::unknown, codes_per_group);
}

void neighbour_search::search_beneath(carrier_tracker& carrier,
                                      carrier_view& view,
                                      scratch& memory)
{
    d_scanned.clear();
    if (!d_listed.empty())
        search_listed(carrier, view, memory);
    for (int round = 0; round < most_rounds; ++round) {
        // The list grows meanwhile, and so is indexed.
        for (int index = 0; index < length(carrier.members()); ++index)
            if (const carrier_tracker::member site = carrier.members()[index]; site.seen)
                search_sectors(carrier, view, site.track, memory);
        if (!repeat_steps(carrier, view, memory))
            return;
    }
}

void neighbour_search::search_sectors(carrier_tracker& carrier,
                                      carrier_view& view,
                                      const cell_track& site,
                                      scratch& memory)
{
    auto& scanner = memory.get<blind_code_search>();
    for (int delay = -largest_sector_delay; delay <= largest_sector_delay; ++delay) {
        cell_track sector = track_at(0,
                                     site.position + delay * symbol_samples *
                                                         view.stream().tuning().stretch(),
                                     site.offset_hz);
        const placed_cell where = view.place(sector);
        if (std::any_of(d_scanned.begin(), d_scanned.end(), [&](int earlier) {
                return std::abs(dsp::wrap_centred(earlier - where.frame_start,
                                                  frame_samples)) <= 1;
            }))
            continue;
        d_scanned.push_back(where.frame_start);
        while (const auto code =
                   scanner.scan(view.stream(), where, false_nomination_probability)) {
            sector.code = *code;
            if (!carrier.adopt(
                    view, sector, carrier_view::frequency::known, primary_codes))
                break;
        }
    }
}

void neighbour_search::search_listed(carrier_tracker& carrier,
                                     carrier_view& view,
                                     scratch& memory)
{
    auto& scanner = memory.get<blind_timing_search>();
    if (!scanner.load(view.stream()))
        return;
    for (const int code : d_listed)
        if (const auto frame_start = scanner.scan(code, false_nomination_probability))
            carrier.adopt(view,
                          track_at(code,
                                   view.position_of(*frame_start),
                                   view.stream().tuning().offset_hz),
                          carrier_view::frequency::known,
                          frame_samples);
}

bool neighbour_search::repeat_steps(carrier_tracker& carrier,
                                    carrier_view& view,
                                    scratch& memory)
{
    auto& powers = memory.get<slot_powers>();
    powers.correlate(view.stream(), memory);
    bool found_more = false;
    for (const auto& peak : d_slots.detect(powers, 0, false_nomination_probability, {})) {
        const int first = dsp::round_to_int(peak.position);
        const auto decision = d_groups.detect(powers.slots(), [&](int slot) {
            return view.stream().at(first + slot * slot_samples);
        });
        if (!decision)
            continue;
        const double position =
            view.position_of(first + decision->first_slot * slot_samples);
        found_more |= try_group(carrier, view, decision->group, position);
    }
    return found_more;
}

} // namespace gr::cellsync::wcdma
