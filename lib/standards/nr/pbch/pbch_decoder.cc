// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/pbch_decoder.h"

#include "standards/nr/bands.h"
#include "standards/nr/pbch/misplaced_beams.h"
#include "support/errors.h"
#include "support/limits.h"

namespace gr::cellsync::nr {

namespace {

constexpr int most_tries_per_cell = 8;
constexpr double cell_life_s = 2;
constexpr double known_clock_doubt_ppm = 3;

} // namespace

pbch_decoder::pbch_decoder(const config& settings)
    : d_spacing(settings.scs_khz), d_config(settings), d_reader(d_spacing)
{
    require_range("max_clock_ppm", settings.max_clock_ppm, 0.0, widest_clock_ppm);
    require_probability("false_alarm_probability", settings.false_alarm_probability);
}

void pbch_decoder::process(const dwell& input,
                           span<const block_candidate> in,
                           std::vector<found_cell>& out)
{
    d_reader.begin(input);
    d_surveyed.clear();
    d_cells.remove_if(
        [&](const cell_history& each) { return each.unseen_s(input) > cell_life_s; });

    std::vector<std::uint8_t> is_tried(in.size());
    for (std::size_t n = 0; n < in.size(); ++n) {
        const int pci = in[n].code;
        if (is_tried[n] != 0 || pci < 0 || pci >= cell_ids ||
            d_reader.is_known(pci, input.local(in[n].position)))
            continue;
        const auto known = find_cell(d_cells, in[n].key());
        std::optional<block_format> fresh;
        const block_format& format =
            known != d_cells.end() ? known->format() : fresh.emplace(pci);
        if (const auto block =
                read_mib(format, in.from(n), span<std::uint8_t>(is_tried).from(n)))
            adopt(*block, out);
    }
    for (cell_history& known : d_cells)
        if (std::count(d_surveyed.begin(), d_surveyed.end(), &known) == 0)
            survey(known, known.anchor(input), out);
    join_misplaced_beams(d_spacing, out);
    std::stable_sort(
        out.begin(), out.end(), [](const found_cell& a, const found_cell& b) {
            return a.record->power_dbfs > b.record->power_dbfs;
        });
}

std::optional<decoded_block>
pbch_decoder::read_mib(const block_format& format,
                       span<const block_candidate> candidates,
                       span<std::uint8_t> is_tried)
{
    const dwell& input = d_reader.input();
    const int likely_candidates =
        input.center_hz ? usual_candidates(*input.center_hz, d_spacing.scs_khz())
        : d_spacing.scs_khz() == 15 ? 4
                                    : 8;
    mib_reader reader(format, d_reader, likely_candidates);
    int tries = 0;
    for (std::size_t n = 0; n < candidates.size(); ++n) {
        block_candidate local = candidates[n];
        local.position = input.local(local.position);
        if (!local.key().matches(candidates[0].key()) ||
            d_reader.is_known(local.code, local.position))
            continue;
        is_tried[n] = 1;
        if (const auto block =
                ++tries <= most_tries_per_cell ? reader.add(local) : std::nullopt)
            return block;
    }
    return std::nullopt;
}

void pbch_decoder::adopt(const decoded_block& block, std::vector<found_cell>& out)
{
    const dwell& input = d_reader.input();
    const bool has_two_cases = d_spacing.scs_khz() == 30;
    survey_anchor anchor{
        block, d_config.max_clock_ppm, block.shows_candidates, !has_two_cases
    };
    anchor.pattern.is_case_b =
        has_two_cases && input.center_hz && band_has_case(*input.center_hz, "B");
    if (input.expected_clock_ppm) {
        anchor.place.stretch = 1 + 1e-6 * *input.expected_clock_ppm;
        anchor.clock_doubt_ppm = known_clock_doubt_ppm;
    }

    const cell_key key{ block.format->pci(), block.place.offset_hz };
    auto known =
        std::find_if(d_cells.begin(), d_cells.end(), [&](const cell_history& each) {
            return each.key().matches(key) && each.has_timing_of(anchor, input);
        });
    const bool is_new = known == d_cells.end();
    if (is_new)
        known = d_cells.emplace(known, key.id, d_spacing, d_config.max_clock_ppm);
    else if (std::count(d_surveyed.begin(), d_surveyed.end(), &*known) > 0)
        return;
    known->inform(anchor);
    if (!survey(*known, anchor, out) && is_new)
        d_cells.erase(known);
}

bool pbch_decoder::survey(cell_history& known,
                          const survey_anchor& anchor,
                          std::vector<found_cell>& out)
{
    const burst_survey heard(d_reader, anchor, d_config.false_alarm_probability);
    if (heard.blocks().empty())
        return false;
    if (out.empty()) {
        d_metric.fill(0);
        for (const heard_block& block : heard.blocks())
            d_metric[block.index] = static_cast<float>(block.rsrp / block.noise);
    }
    out.push_back(known.add(heard, d_reader.input()));
    d_surveyed.push_back(&known);
    for (const heard_block& block : heard.blocks())
        d_reader.add_known(block);
    return true;
}

} // namespace gr::cellsync::nr
