// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/stage_block.h>

#include "blocks/pmt_records.h"
#include "blocks/setup.h"
#include "blocks/stream_end.h"
#include "registry/standards.h"
#include "search/band_slice.h"
#include "search/cell_list.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

class stage_block::runner
{
public:
    runner(stage_block& block, stage_setup setup, const standard& kind)
        : d_block(block),
          d_stage(std::move(setup.work)),
          d_key(pmt::intern(d_stage->name())),
          d_clock(kind.dwells),
          d_samples(kind.dwells.length),
          d_stream{ kind.rate_hz, kind.rate_hz },
          d_wide_memory_s(setup.needs_wide_input ? kind.dwell_s() + front_end_lead_s : 0)
    {
        for (const std::string& name : setup.follows)
            d_followed_keys.push_back(pmt::intern(name));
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
        else if (!d_in.empty())
            search(seen);
        return length(taken);
    }

    std::vector<cell> cells() const
    {
        const std::lock_guard lock(d_list_mutex);
        return d_list.cells();
    }

private:
    bool is_first() const { return d_followed_keys.empty(); }

    /// Fills d_in with the findings of the next dwell that has any, and returns that
    /// dwell; without one, an empty interval at `end`.
    interval read_tags(std::int64_t end)
    {
        d_in.clear();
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
            if (std::count(d_followed_keys.begin(), d_followed_keys.end(), tag.key) > 0) {
                sighting earlier = sighting_from_pmt(tag.value);
                seen = { earlier.seen.begin, after_tag };
                d_in.push_back(std::move(earlier.found));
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
        const auto curve = d_stage->metric();
        std::size_t at = curve.empty() ? 0 : d_samples.end() % curve.size();
        for (float& value : out) {
            value = curve.empty() ? 0 : curve[at];
            at = at + 1 < curve.size() ? at + 1 : 0;
        }
    }

    void search(interval seen)
    {
        d_out.clear();
        dwell input = d_samples.fetch(seen);
        std::optional<band_slice> wide;
        if (d_band)
            input.wide = &wide.emplace(*d_band, d_stream);
        if (!input.samples.empty())
            d_stage->process(input, d_in, d_out);
        for (const finding& found : d_out) {
            const sighting latest{ found, seen };
            if (d_block.detail()->noutputs() > 0)
                d_block.add_item_tag(
                    0, seen.end - 1, d_key, to_pmt(latest), d_block.alias_pmt());
            if (found.record) {
                const std::lock_guard lock(d_list_mutex);
                d_block.message_port_pub(cells_port(),
                                         to_pmt(d_list.add(latest, d_stream)));
            }
        }
    }

    stage_block& d_block;
    std::unique_ptr<stage> d_stage;
    pmt::pmt_t d_key;
    std::vector<pmt::pmt_t> d_followed_keys;
    dwell_clock d_clock;
    look_back d_samples;
    tuning d_stream;
    double d_wide_memory_s; ///< 0 for a stage that needs none
    std::optional<band_memory> d_band;
    std::vector<gr::tag_t> d_tags;
    std::vector<finding> d_in;
    std::vector<finding> d_out;
    mutable std::mutex d_list_mutex;
    cell_list d_list;
};

stage_block::stage_block(stage_setup setup)
    : gr::sync_block(setup.block_name,
                     gr::io_signature::make(1, 1, sizeof(sample)),
                     gr::io_signature::makev(0, 2, { sizeof(sample), sizeof(float) }))
{
    const standard& kind = find_standard(setup.standard_name);
    d_runner = std::make_unique<runner>(*this, std::move(setup), kind);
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
