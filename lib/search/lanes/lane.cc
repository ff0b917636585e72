// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/lanes/lane.h"

#include "core/iq_swap.h"
#include "search/front_end/band_slice.h"

namespace gr::cellsync {

lane::lane(const standard_plan& plan, const tuning& stream, tuned_input& input)
    : d_plan(&plan), d_input(&input), d_stream(stream)
{
    input.expect(stream);
    if (stream.shift_hz == 0)
        d_chains[plain].emplace(plan.mode->make_stages(plan.options));
}

void lane::keep(interval seen, scratch& memory)
{
    d_kept.resize(d_kept.size() + seen.size());
    d_input->read(d_stream,
                  seen.begin,
                  span<sample>(d_kept).from(d_kept.size() - seen.size()),
                  memory);
}

void lane::search(view way,
                  interval seen,
                  const std::optional<raster_image>& raster,
                  scratch& memory)
{
    buffer<sample> kept;
    span<sample> samples;
    if (way == long_dwell) {
        kept.swap(d_kept);
        samples = kept;
    } else {
        samples = memory.room<sample, dwell>(seen.size());
        d_input->read(d_stream, seen.begin, samples, memory);
    }
    if (way == swapped)
        conjugate(samples);
    dwell input = make_dwell(seen.end - length(samples), samples, memory);

    std::optional<band_slice> wide;
    if (way != long_dwell && d_stream.input_rate_hz > d_stream.rate_hz)
        input.wide = &wide.emplace(*d_input->band(), d_stream, memory, way == swapped);
    if (raster)
        input.expected_offsets_hz = expected_offsets_hz(*raster, way == swapped ? -1 : 1);

    if (!d_chains[way])
        d_chains[way].emplace(d_plan->mode->make_stages(d_plan->options));
    const std::size_t earlier = sightings.size();
    d_chains[way]->process(input, sightings);
    if (way == swapped)
        for (sighting& latest : span<sighting>(sightings).from(earlier)) {
            latest.found.offset_hz = -latest.found.offset_hz;
            latest.found.record->iq_swapped = true;
        }
}

span<const double> lane::expected_offsets_hz(const raster_image& raster, double sense)
{
    const double reach_hz = d_plan->options.max_offset_hz;
    const double middle_hz = sense * d_stream.shift_hz;
    d_expected_offsets_hz =
        raster.offsets_hz(middle_hz - reach_hz, middle_hz + reach_hz, sense);
    for (double& offset_hz : d_expected_offsets_hz)
        offset_hz -= middle_hz;
    return d_expected_offsets_hz;
}

near_miss lane::best_miss() const
{
    near_miss best = d_chains[plain] ? d_chains[plain]->best_miss() : near_miss{};
    best.found.offset_hz += d_stream.shift_hz;
    return best;
}

} // namespace gr::cellsync
