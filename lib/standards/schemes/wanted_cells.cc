// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/wanted_cells.h"

#include "support/choice.h"
#include "support/limits.h"

namespace gr::cellsync::schemes {

bool is_wanted(const scheme& design, const search_hints& hints, const identity& who)
{
    const auto& ids = hints.neighbours;
    return (ids.empty() || std::count(ids.begin(), ids.end(), design.id_of(who)) > 0) &&
           (!hints.antennas || *hints.antennas == design.antennas[who.antenna_choice]) &&
           (!hints.first_layer_group ||
            *hints.first_layer_group == who.group / design.second_layer_groups());
}

ofdm::expectation expectation_of(const scheme& design, const stage_options& options)
{
    const search_hints& hints = options.hints;
    if (hints.antennas)
        require_choice("the number of antennas", *hints.antennas, design.antennas);
    if (hints.first_layer_group && design.table != table_kind::two_layer)
        throw std::invalid_argument("the scheme " + in_quotes(design.name) +
                                    " has no first-layer groups");
    require_range("the first-layer group",
                  hints.first_layer_group.value_or(0),
                  0,
                  design.first_layer_groups - 1);
    require_range("the frame start", hints.frame_start.value_or(0), -1e15, 1e15);
    require_range("max_clock_ppm", options.max_clock_ppm, 0.0, widest_clock_ppm);

    ofdm::expectation expected{ {}, hints.frame_start, options.max_clock_ppm };
    expected.timing_reach *= design.grid().oversampling;
    for (int code = 0; code < design.codes(); ++code)
        for (identity who = design.identity_of_code(code);
             who.pilot_code < design.pilot_codes;
             ++who.pilot_code)
            if (is_wanted(design, hints, who)) {
                expected.codes.push_back(code);
                break;
            }
    if (expected.codes.empty())
        throw std::invalid_argument("no cell of the scheme " + in_quotes(design.name) +
                                    " fits the hints; its ids are 0 to " +
                                    std::to_string(design.cells() - 1));
    if (length(expected.codes) == design.codes())
        expected.codes.clear();
    return expected;
}

} // namespace gr::cellsync::schemes
