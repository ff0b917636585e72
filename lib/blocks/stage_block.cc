// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/stage_block.h>

#include "blocks/pmt_records.h"
#include "blocks/setup.h"
#include "blocks/stream_end.h"
#include "search/cells/cell_list.h"
#include "search/front_end/band_slice.h"
#include "standards/list.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

/// The key of the stage before it; null for a first stage.
pmt::pmt_t followed_key(const search_mode& mode, const stage_setup& setup)
{
    stage_options options;
    options.scheme = setup.scheme;
    const stage_list chain = mode.make_stages(options);
    for (std::size_t index = 1; index < chain.size(); ++index)
        if (std::string(chain[index]->name()) == setup.work->work().name())
            return pmt::intern(chain[index - 1]->name());
    return nullptr;
}

} // namespace

class stage_block::runner
{
public:
    runner(stage_block& block, stage_setup setup, const search_mode& mode)
        : d_block(block),
          d_followed_key(followed_key(mode, setup)),
          d_stage(std::move(setup.work)),
          d_key(pmt::intern(d_stage->work().name())),
          d_clock(mode.dwells),
          d_samples(mode.dwells.length),
          d_stream{ mode.rate_hz, mode.rate_hz },
          d_wide_memory_s(setup.needs_wide_input ? mode.dwell_s() + front_end_lead_s : 0)
    {
    }

    /// Takes samples up to the end of the next dwell, and returns how many. `metric` may
    /// be null.
    int take(span<const sample> in, bool input_ends, float* metric)
    {
        const std::int64_t offered_end = d_samples.end() + length(in);
        interval seen = read_tags(offered_end);
        const std::int64_t end =
            std::min(offered_end, is_first() ? d_clock.next_end() : seen.end);
        const auto taken = in.first(end - d_samples.end());
        if (metric != nullptr)
            draw_metric({ metric, taken.size() });
        d_samples.push(taken);

        if (is_first() &&
            (end == d_clock.next_end() || (input_ends && end == offered_end)))
            search(d_clock.close(end));
        else if (d_stage->taken().size() > 0)
            search(seen);
        return length(taken);
    }

    std::vector<cell> cells() const
    {
        const std::lock_guard lock(d_list_mutex);
        return d_list.cells();
    }

private:
    bool is_first() const { return !d_followed_key; }

    /// Gives the stage the findings of the next dwell that has any, and returns that
    /// dwell; without one, an empty interval at `end`.
    interval read_tags(std::int64_t end)
    {
        d_stage->clear();
        interval seen{ end, end };
        d_block.get_tags_in_range(d_tags, 0, d_samples.end(), end);
        for (const gr::tag_t& tag : d_tags) {
            const auto after_tag = static_cast<std::int64_t>(tag.offset) + 1;
            if (after_tag > seen.end)
                break;
            if (pmt::eq(tag.key, front_end_key()))
                adopt(tuning_from_pmt(tag.value));
            if (d_band && pmt::eq(tag.key, spectrum_key()))
                d_band->append(pmt::c32vector_elements(tag.value));
            if (tag.key == d_followed_key) {
                seen = { sighting_of_tag(tag.value).seen.begin, after_tag };
                d_stage->take(tag.value);
            }
        }
        return seen;
    }

    void adopt(const tuning& stream)
    {
        if (stream.rate_hz != d_stream.rate_hz)
            throw std::invalid_argument(
                "the front_end before this block is set for another standard");
        d_stream = stream;
        if (d_wide_memory_s > 0 && stream.input_rate_hz > stream.rate_hz)
            d_band.emplace(stream.input_rate_hz, d_wide_memory_s);
    }

    void draw_metric(span<float> out) const
    {
        const auto curve = d_stage->work().metric();
        std::size_t at = curve.empty() ? 0 : d_samples.end() % curve.size();
        for (float& value : out) {
            value = curve.empty() ? 0 : curve[at];
            at = at + 1 < curve.size() ? at + 1 : 0;
        }
    }

    void search(interval seen)
    {
        dwell input = d_samples.fetch(seen, d_memory);
        std::optional<band_slice> wide;
        if (d_band)
            input.wide = &wide.emplace(*d_band, d_stream, d_memory);
        if (input.samples.empty())
            return;
        const finding_list& results = d_stage->work().run(input, d_stage->taken());
        for (std::size_t index = 0; index < results.size(); ++index) {
            const finding& found = results[index];
            const sighting latest{ found, seen };
            if (d_block.detail()->noutputs() > 0)
                d_block.add_item_tag(0,
                                     seen.end - 1,
                                     d_key,
                                     d_stage->tag_of(found, seen),
                                     d_block.alias_pmt());
            if (found.record) {
                const std::lock_guard lock(d_list_mutex);
                d_block.message_port_pub(cells_port(),
                                         to_pmt(d_list.add(latest, d_stream)));
            }
        }
    }

    stage_block& d_block;
    pmt::pmt_t d_followed_key;
    std::unique_ptr<tagged_stage> d_stage;
    pmt::pmt_t d_key;
    dwell_clock d_clock;
    look_back d_samples;
    tuning d_stream;
    double d_wide_memory_s; ///< 0 for a stage that needs none
    std::optional<band_memory> d_band;
    std::vector<gr::tag_t> d_tags;
    scratch d_memory;
    mutable std::mutex d_list_mutex;
    cell_list d_list;
};

stage_block::stage_block(stage_setup setup)
    : gr::sync_block(setup.block_name,
                     gr::io_signature::make(1, 1, sizeof(sample)),
                     gr::io_signature::makev(0, 2, { sizeof(sample), sizeof(float) }))
{
    const search_mode& mode = find_mode(setup.mode_name);
    d_runner = std::make_unique<runner>(*this, std::move(setup), mode);
    message_port_register_out(cells_port());
}

stage_block::~stage_block() = default;

std::vector<cell> stage_block::cells() const { return d_runner->cells(); }

void stage_block::forecast(int noutput_items, gr_vector_int& required)
{
    required[0] = items_required(*this, noutput_items);
}

int stage_block::work(int noutput_items,
                      gr_vector_const_void_star& input_items,
                      gr_vector_void_star& output_items)
{
    return guarded_work(*d_logger, [&] {
        const input_share share = items_to_take(*this, noutput_items);
        const auto* const in = static_cast<const sample*>(input_items[0]);
        const int count = d_runner->take(
            { in, static_cast<std::size_t>(share.count) },
            share.is_last,
            output_items.size() > 1 ? static_cast<float*>(output_items[1]) : nullptr);
        if (!output_items.empty())
            std::copy_n(in, count, static_cast<sample*>(output_items[0]));
        return count;
    });
}

} // namespace gr::cellsync
