// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sib1/sib1_decoder.h"

#include "standards/nr/coding/ldpc.h"
#include "support/errors.h"
#include "support/limits.h"
#include "support/text.h"

#include <numeric>

namespace gr::cellsync::nr {

namespace {

constexpr std::size_t most_cells = 32;
constexpr int most_transmissions = 16; // in one sum, as the message may change
constexpr int dwells_per_try = 3;      // they hold the 160 ms in which SIB1 must come
constexpr double first_pause_s = 0.1;
constexpr double least_heard_share = 0.25;

std::vector<coreset> coresets_of(const found_cell& found, const numerology& spacing)
{
    return coresets_of(found.fields, spacing, found.record->frequency_hz.value_or(0));
}

} // namespace

sib1_decoder::sib1_decoder(const config& settings)
    : d_spacing(settings.scs_khz),
      d_retry_s(require_range("retry_s", settings.retry_s, 0.0, longest_duration_s))
{
}

void sib1_decoder::process(const dwell& input,
                           span<const found_cell> in,
                           std::vector<found_cell>& out)
{
    for (found_cell found : in) {
        if (!found.record || found.pci < 0 || found.pci >= cell_ids)
            continue;
        known_cell& known = recall(found);
        if (!known.fields && !input.is_glance && input.global(0) >= known.next_try)
            work_on(input, found, known);
        if (known.has_other_case)
            found.position += found.other_case_shift;
        if (known.fields)
            known.fields->describe(*found.record);
        else
            found.remark = remark_on(found, known);
        out.push_back(std::move(found));
    }
}

/// The latest cell is kept first.
sib1_decoder::known_cell& sib1_decoder::recall(const found_cell& found)
{
    const auto known =
        std::find_if(d_cells.begin(), d_cells.end(), [&](const known_cell& each) {
            const double apart_s = (found.position - each.frame_start) /
                                   d_spacing.rate_hz() / found.stretch();
            return each.identity.matches(found.key()) && same_timing(apart_s, apart_s);
        });
    if (known != d_cells.end())
        d_cells.splice(d_cells.begin(), d_cells, known);
    else
        d_cells.push_front({ found.key() });
    if (d_cells.size() > most_cells)
        d_cells.pop_back();
    d_cells.front().frame_start = found.position;
    return d_cells.front();
}

void sib1_decoder::work_on(const dwell& input, const found_cell& found, known_cell& known)
{
    for (const coreset& area : coresets_of(found, d_spacing)) {
        // A rotation that is known modulo the rate of longer symbols can be two things.
        std::vector<double> rotations_hz{ found.rotation_hz };
        if (area.spacing.scs_khz() > d_spacing.scs_khz() &&
            found.rotation_hz != -found.record->frequency_hz.value_or(0))
            rotations_hz.push_back(found.rotation_hz + 1 / d_spacing.symbol_s());

        for (const bool other_case : { false, true }) {
            const bool is_ruled_out =
                found.other_case_shift == 0
                    ? other_case
                    : known.has_had_grant && other_case != known.has_other_case;
            const double start =
                input.local(found.position) + (other_case ? found.other_case_shift : 0);
            for (const double rotation_hz : rotations_hz)
                if (!is_ruled_out && !known.fields &&
                    search_slots(
                        input,
                        { known,
                          found,
                          area,
                          { start, found.stretch(), found.offset_hz, rotation_hz } })) {
                    known.has_had_grant = true;
                    known.has_other_case = other_case;
                }
        }
    }
    known.read_until = input.global(length(input.samples));
    if (++known.failed_dwells % dwells_per_try == 0)
        known.next_try =
            input.global(d_spacing.rate_hz() *
                         std::min(d_retry_s, first_pause_s * known.failed_dwells));
}

/// Returns whether it has found a grant.
bool sib1_decoder::search_slots(const dwell& input, const attempt& tried)
{
    const coreset& area = tried.area;
    slot_reader reader(input, d_spacing, area, tried.timing);
    tried.known.is_cut = reader.heard().size() < area.subcarriers();
    if (reader.heard().size() < least_heard_share * area.subcarriers())
        return false;

    const int pci = tried.found.pci;
    const auto& beams = tried.found.record->beams;
    const int beam = beams && !beams->empty() ? beams->front() & (most_beams - 1) : 0;
    const int first_symbol = area.first_symbol(beam);
    const int per_frame = area.spacing.slots_per_frame();
    const double slot_length =
        frame_s * d_spacing.rate_hz() * tried.timing.stretch / per_frame;
    const auto slot_at = [&](double position) {
        return static_cast<int>(
            std::floor((position - tried.timing.frame_start) / slot_length + 0.01));
    };
    // At 15 kHz the long prefix of symbol 7 turns the phase by what may not be known.
    const int doubtful_symbol = symbols_per_slot * area.spacing.slots_per_ms() / 2;

    const control_channel control(pci, area);
    slot_grid grid(area);
    bool has_grant = false;
    for (int slot = slot_at(std::max(0.0, input.local(tried.known.read_until)));
         reader.holds(slot, symbols_per_slot / 2) || slot <= slot_at(0);
         ++slot) {
        const int since_first =
            slot + tried.found.fields.sfn() % 2 * per_frame - area.first_slot(beam);
        if (tried.known.fields || dsp::wrap(since_first, 2 * per_frame) > 1 ||
            !reader.holds(slot, symbols_per_slot / 2))
            continue;
        const int number = dsp::wrap(slot, per_frame);
        reader.read(slot, first_symbol, first_symbol + area.symbols, grid);
        for (const control_channel::candidate& which : control.candidates())
            if (const auto given = control.decode(
                    control.elements(which, number, first_symbol).receive(grid), which)) {
                reader.read(slot, 0, symbols_per_slot, grid);
                receive(shared_channel(pci, area, number, *given)
                            .receive(grid, doubtful_symbol),
                        given->block_bits(area),
                        given->rv,
                        tried.known);
                has_grant = true;
                break;
            }
    }
    return has_grant;
}

void sib1_decoder::receive(const std::vector<float>& soft,
                           int block_bits,
                           int rv,
                           known_cell& known)
{
    const float rms =
        std::sqrt(std::inner_product(soft.begin(), soft.end(), soft.begin(), 0.0F) /
                  float(soft.size()));
    if (!std::isnormal(rms))
        return;
    d_metric.resize(soft.size());
    std::transform(soft.begin(), soft.end(), d_metric.begin(), [&](float value) {
        return value / rms;
    });

    const ldpc_code code(block_bits);
    soft_block& all = known.blocks[block_bits];
    if (all.transmissions++ % most_transmissions == 0)
        all.sums.assign(code.size(), 0);
    std::vector<float> alone(code.size());
    const std::vector<int> sources = code.sources(rv, length(soft));
    for (std::size_t n = 0; n < soft.size(); ++n) {
        alone[sources[n]] += soft[n];
        all.sums[sources[n]] += soft[n];
    }
    auto block = code.decode(all.sums);
    if (!block && alone != all.sums)
        block = code.decode(alone);
    if (block) {
        known.fields = sib1::from_bits(*block);
        known.blocks.clear();
    }
}

std::string sib1_decoder::remark_on(const found_cell& found,
                                    const known_cell& known) const
{
    if (found.fields.k_ssb() >= mib::k_ssb_without_sib1)
        return "names no operator: it sends no SIB1, as a non-standalone cell need not";
    const std::vector<coreset> areas = coresets_of(found, d_spacing);
    if (areas.empty())
        return "names no operator: its MIB has a reserved index for CORESET#0";
    if (known.is_cut)
        return "has its SIB1 partly outside the input: that takes " +
               quantity_text(1e5 * std::ceil(areas.front().span_hz() / 1e5), "Hz") +
               " about its SSB";
    if (known.has_had_grant)
        return "sends a SIB1 that did not decode: it is too weak, outside the radio's "
               "filter, or needs its repeats";
    return "has shown no grant for SIB1: it is too weak, or the input is shorter than "
           "the 160 ms in which one must come";
}

} // namespace gr::cellsync::nr
