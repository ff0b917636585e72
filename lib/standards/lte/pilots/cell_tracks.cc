// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pilots/cell_tracks.h"

#include "phy/ofdm/sync_format.h"

namespace gr::cellsync::lte {

namespace {

constexpr double life_samples = 0.5 * ofdm::rate_hz;
constexpr double timing_reach = 4; // samples: the S-SCH's error, and a change of path

bool is_same(const found_cell& a, const found_cell& b)
{
    return a.key().matches(b.key()) && a.layout.index() == b.layout.index();
}

} // namespace

void cell_tracks::expire(const dwell& input)
{
    const auto is_old = [&](const found_cell& known) {
        return -input.local(known.position) > life_samples;
    };
    d_cells.erase(std::remove_if(d_cells.begin(), d_cells.end(), is_old), d_cells.end());
}

const found_cell* cell_tracks::match(const found_cell& candidate) const
{
    for (const found_cell& known : d_cells)
        if (is_same(known, candidate) &&
            std::abs(dsp::wrap_centred(candidate.position - known.position,
                                       ofdm::frame_samples * known.stretch())) <
                timing_reach)
            return &known;
    return nullptr;
}

void cell_tracks::update(const found_cell& confirmed)
{
    const auto is_it = [&](const found_cell& known) { return is_same(known, confirmed); };
    d_cells.erase(std::remove_if(d_cells.begin(), d_cells.end(), is_it), d_cells.end());
    d_cells.push_back(confirmed);
}

} // namespace gr::cellsync::lte
