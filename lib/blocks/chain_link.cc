// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/chain_link.h"

#include "search/front_end/band_slice.h"
#include "standards/list.h"

namespace gr::cellsync {

namespace {

constexpr std::int64_t dwells_per_swapped_try = 32;

/// Between the stream's terms and those of a stage that sees its conjugate.
void mirror(finding& found)
{
    found.offset_hz = -found.offset_hz;
    found.conjugated = !found.conjugated;
}

/// Gives the record of a tag what the list of cells would.
void place_record(sighting& latest, const tuning& stream)
{
    cell& record = *latest.found.record;
    record.offset_hz = latest.found.offset_hz + stream.shift_hz;
    record.frame_start = stream.input_position(latest.found.position);
    record.first_seen_s = stream.input_time_s(latest.seen.begin);
    record.last_seen_s = stream.input_time_s(latest.seen.end);
}

} // namespace

class chain_link::shifted_band : public band_slice
{
public:
    explicit shifted_band(chain_link& link)
        : band_slice(*link.d_band, link.d_stream, link.d_memory, link.d_swapped),
          d_first(link.d_first)
    {
    }

    void fetch(int oversampling,
               double center_hz,
               std::int64_t first,
               span<sample> out) const override
    {
        band_slice::fetch(oversampling, center_hz, first - d_first, out);
    }

private:
    std::int64_t d_first;
};

chain_link::design::design(stage_setup given_setup, stage_options given_options)
    : setup(std::move(given_setup)),
      options(std::move(given_options)),
      mode(&find_mode(setup.mode_name, options.scheme)),
      name(setup.make_stage()->work().name())
{
    options.max_offset_hz = std::min(options.max_offset_hz, mode->reach_hz);
    for (const auto& each : mode->make_stages(options)) {
        if (each->name() == name && !order.empty())
            followed = order.back();
        order.emplace_back(each->name());
    }
}

chain_link::chain_link(design chosen,
                       const tuning& stream,
                       std::int64_t first,
                       bool gets_band)
    : d_design(std::move(chosen)),
      d_stream(stream),
      d_first(first),
      d_stage(d_design.setup.make_stage()),
      d_clock(d_design.mode->dwells),
      d_samples(d_design.mode->dwells.length)
{
    if (gets_band && stream.input_rate_hz > stream.rate_hz)
        d_band.emplace(stream.input_rate_hz, d_design.mode->dwell_s() + front_end_lead_s);
}

void chain_link::redesign(design chosen)
{
    d_design = std::move(chosen);
    d_stage = d_design.setup.make_stage();
}

void chain_link::push_spectrum(span<const sample> bins)
{
    if (d_band)
        d_band->append(bins);
}

std::vector<chain_link::result> chain_link::search_dwell(bool may_search)
{
    const interval local = d_clock.close(d_samples.end());
    if (local.size() == 0 || !may_search)
        return {};
    const interval seen{ d_first + local.begin, d_first + local.end };

    // No word comes back from later blocks, so now and then it asks a chain of its own.
    if (!d_design.mode->finds_swapped && d_dwells++ % dwells_per_swapped_try == 0 &&
        chain_confirms(seen, !d_swapped) && !chain_confirms(seen, d_swapped))
        see_swapped(!d_swapped);
    return run(seen);
}

std::vector<chain_link::result> chain_link::test(const std::vector<pmt::pmt_t>& tags)
{
    const sighting best = sighting_of_tag(tags.front());
    see_swapped(best.found.conjugated && !d_design.mode->finds_swapped);
    d_stage->clear();
    for (const pmt::pmt_t& tag : tags) {
        finding common = sighting_of_tag(tag).found;
        if (d_swapped)
            mirror(common);
        d_stage->take(tag, common);
    }
    return run({ best.seen.begin, end() });
}

dwell chain_link::fetch(interval seen, bool swapped)
{
    const std::int64_t begin = std::clamp(
        seen.begin, std::max(d_first, end() - d_design.mode->dwells.length), end());
    const auto samples = d_memory.room<sample, dwell>(end() - begin);
    d_samples.read(begin - d_first, samples);
    if (swapped)
        conjugate(samples);

    dwell input = make_dwell(begin, samples, d_memory);
    input.input_middle_hz = swapped ? d_stream.shift_hz : -d_stream.shift_hz;
    input.input_rate_hz = d_stream.input_rate_hz;
    if (d_stream.center_hz)
        input.center_hz = *d_stream.center_hz - input.input_middle_hz;
    return input;
}

bool chain_link::chain_confirms(interval seen, bool swapped)
{
    std::vector<sighting> cells;
    stage_chain(d_design.mode->make_stages(d_design.options))
        .process(fetch(seen, swapped), cells);
    return !cells.empty();
}

void chain_link::see_swapped(bool swapped)
{
    if (std::exchange(d_swapped, swapped) != swapped)
        d_stage = d_design.setup.make_stage(); // what it remembers is of the other stream
}

std::vector<chain_link::result> chain_link::run(interval seen)
{
    dwell input = fetch(seen, d_swapped);
    if (input.samples.empty())
        return {};
    std::optional<shifted_band> wide;
    if (d_band)
        input.wide = &wide.emplace(*this);

    const finding_list& found = d_stage->work().run(input, d_stage->taken());
    std::vector<result> results;
    for (std::size_t index = 0; index < found.size(); ++index) {
        sighting latest{ found[index], seen };
        if (d_swapped)
            mirror(latest.found);
        if (d_swapped && latest.found.record)
            latest.found.record->iq_swapped = true;
        if (latest.found.record)
            place_record(latest, d_stream);
        results.push_back({ d_stage->tag_of(found[index], latest), latest });
    }
    return results;
}

} // namespace gr::cellsync
