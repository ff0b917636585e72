// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/stage_block.h>

#include "blocks/band_queue.h"
#include "blocks/chain_link.h"
#include "blocks/flowgraph.h"
#include "blocks/metric_trace.h"
#include "blocks/pmt_records.h"
#include "blocks/stream_end.h"
#include "search/cells/cell_list.h"
#include "support/text.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

constexpr double quiet_s = 2; // before a stage says that nothing has passed it

std::optional<metric_trace> trace_for(const chain_link::design& chosen)
{
    if (!chosen.setup.sync_signal)
        return {};
    return metric_trace(
        chosen.setup.sync_signal(0), chosen.setup.lag, chosen.mode->dwells.length);
}

} // namespace

class stage_block::runner
{
public:
    runner(stage_block& block, const arguments& given)
        : d_block(block), d_design(design_of(given)), d_key(pmt::intern(d_design.name))
    {
    }

    chain_link::design design_of(const arguments& given) const
    {
        return { d_block.d_setup(given), stage_options_of(given) };
    }

    /// The scheduler counts from 0 again, and has dropped what was under way.
    void start()
    {
        d_tuned.reset();
        d_settling = d_was_asked = d_has_spoken = false;
        d_trace = trace_for(d_design);
        begin_stretch(0, false);
        for (const gr::block_sptr& each : upstream_of(d_block))
            if (auto* const front = dynamic_cast<band_sender*>(each.get());
                front != nullptr && d_design.setup.needs_wide_input && !d_band)
                d_band = front->subscribe();
    }

    void stop() { d_band.reset(); }

    /// Takes samples up to the end of the next dwell or stretch, and returns how many.
    /// `metric` may be null.
    int take(span<const sample> in, bool input_ends, float* metric)
    {
        const auto first = static_cast<std::int64_t>(d_block.nitems_read(0));
        if (const auto given = d_block.take_changes())
            adjust(design_of(*given), first);
        std::int64_t end = first + length(in);
        const bool stretch_ends = read_tags(first, end);
        input_ends = input_ends && end == first + length(in);

        for (const gr::tag_t& tag : d_tags)
            if (static_cast<std::int64_t>(tag.offset) < end &&
                d_block.detail()->noutputs() > 0)
                d_block.add_item_tag(0, tag);
        const auto taken = in.first(end - first);
        if (metric != nullptr)
            draw_metric(taken, metric);
        d_link->push(taken);
        for (std::vector<sample> bins; d_band && !(bins = d_band->pop(end)).empty();)
            d_link->push_spectrum(bins);

        if (is_first() && (end == d_link->dwell_end() || stretch_ends || input_ends))
            publish(d_link->search_dwell(may_search()));
        else if (!d_findings.empty() && may_search())
            publish(d_link->test(d_findings));
        if (input_ends || static_cast<double>(end) >= quiet_s * rate_hz())
            explain_silence();
        return length(taken);
    }

    std::vector<cell> cells() const
    {
        const std::lock_guard lock(d_list_mutex);
        return d_list.cells();
    }

private:
    bool is_first() const { return d_design.followed.empty(); }
    double rate_hz() const { return d_design.mode->rate_hz; }
    tuning stream() const { return d_tuned.value_or(tuning{ rate_hz(), rate_hz() }); }
    bool may_search() const { return !d_settling && stream().rate_hz == rate_hz(); }

    void adjust(chain_link::design chosen, std::int64_t position)
    {
        const bool same_mode = chosen.mode == d_design.mode;
        d_design = std::move(chosen);
        d_trace = trace_for(d_design);
        if (same_mode)
            d_link->redesign(d_design);
        else
            begin_stretch(position, false);
    }

    void begin_stretch(std::int64_t position, bool gets_band)
    {
        d_link.emplace(d_design, stream(), position, gets_band);
        if (stream().rate_hz != rate_hz())
            warn("not searching: its input has " +
                 quantity_text(stream().rate_hz, "S/s") + ", and it needs " +
                 quantity_text(rate_hz(), "S/s") + ": put a front_end for " +
                 d_design.setup.mode_name + " before it");
    }

    /// Obeys the tags on sample `first`, and brings `end` forward to that of the next
    /// dwell or stretch. Returns whether a stretch ends there.
    bool read_tags(std::int64_t first, std::int64_t& end)
    {
        const pmt::pmt_t followed = pmt::intern(d_design.followed);
        d_findings.clear();
        d_block.get_tags_in_range(d_tags, 0, first, end + 1); // with the one held back
        for (const gr::tag_t& tag : d_tags)
            if (static_cast<std::int64_t>(tag.offset) == first)
                obey(tag);
        if (is_first())
            end = std::min(end, d_link->dwell_end());

        for (const gr::tag_t& tag : d_tags) {
            const auto position = static_cast<std::int64_t>(tag.offset);
            if (position > first && position <= end &&
                pmt::eq(tag.key, front_end_key())) {
                end = position;
                return true;
            }
            if (position < end && !is_first() && pmt::eq(tag.key, followed)) {
                end = position + 1;
                d_findings.push_back(tag.value);
                d_was_asked = true;
            }
        }
        return false;
    }

    void obey(const gr::tag_t& tag)
    {
        const auto position = static_cast<std::int64_t>(tag.offset);
        if (pmt::eq(tag.key, front_end_key())) {
            d_tuned = tuning_from_pmt(tag.value);
            d_settling =
                pmt::is_true(pmt::dict_ref(tag.value, settling_key(), pmt::PMT_F));
            begin_stretch(position, d_band != nullptr);
        } else if (pmt::eq(tag.key, pmt::intern("rx_rate")) && pmt::is_real(tag.value) &&
                   std::abs(pmt::to_double(tag.value) / stream().rate_hz - 1) > 1e-4) {
            const double told_hz = pmt::to_double(tag.value);
            d_tuned = tuning{ told_hz, told_hz };
            begin_stretch(position, false);
        }
    }

    void draw_metric(span<const sample> in, float* out)
    {
        if (d_trace)
            return d_trace->push(in, out);
        const auto curve = d_link->curve();
        for (std::size_t index = 0; index < in.size(); ++index)
            out[index] =
                curve.empty() ? 0 : curve[(d_link->end() + index) % curve.size()];
    }

    void publish(const std::vector<chain_link::result>& results)
    {
        if (results.empty())
            return;
        d_has_spoken = true;
        if (d_trace) {
            const finding& best = results.front().latest.found;
            const auto code =
                pmt::dict_ref(results.front().tag, pmt::intern("code"), pmt::PMT_NIL);
            d_trace->aim(d_design.setup.sync_signal(static_cast<int>(pmt::to_long(code))),
                         best.offset_hz / rate_hz(),
                         best.conjugated);
        }
        for (const auto& [tag, latest] : results) {
            if (d_block.detail()->noutputs() > 0)
                d_block.add_item_tag(
                    0, latest.seen.end - 1, d_key, tag, d_block.alias_pmt());
            if (latest.found.record) {
                const std::lock_guard lock(d_list_mutex);
                const cell_update update = d_list.add(latest, stream());
                for (const cell& other : update.revised)
                    d_block.message_port_pub(cells_port(), to_pmt(other));
                d_block.message_port_pub(cells_port(),
                                         to_pmt(static_cast<const cell&>(update)));
            }
        }
    }

    /// The stage at which the findings end says so, once.
    void explain_silence()
    {
        if (std::exchange(d_has_spoken, true))
            return;
        if (is_first() || d_was_asked)
            d_block.d_logger->info(
                "nothing has passed it so far, in input taken as {:s}{:s}",
                quantity_text(stream().input_rate_hz, "S/s"),
                d_tuned ? "" : "; for another rate, put a front_end before the chain");
        else if (!follows_its_stage())
            warn("no block before it makes the tags " + d_design.followed +
                 " that it tests: the order is " + join(d_design.order));
    }

    bool follows_its_stage() const
    {
        for (const gr::block_sptr& each : upstream_of(d_block))
            if (const auto* stage = dynamic_cast<const stage_block*>(each.get());
                stage != nullptr &&
                pmt::eq(stage->d_runner->d_key, pmt::intern(d_design.followed)))
                return true;
        return false;
    }

    void warn(const std::string& text)
    {
        d_has_spoken = true;
        if (std::exchange(d_last_warning, text) != text)
            d_block.d_logger->warn("{:s}", text);
    }

    stage_block& d_block;
    chain_link::design d_design;
    pmt::pmt_t d_key;
    std::optional<tuning> d_tuned; ///< as the tags have said
    bool d_settling = false;
    std::optional<chain_link> d_link;
    std::optional<metric_trace> d_trace;
    std::shared_ptr<band_queue> d_band;
    std::vector<gr::tag_t> d_tags;
    std::vector<pmt::pmt_t> d_findings; ///< of the stage before, on the last sample taken
    bool d_was_asked = false;
    bool d_has_spoken = false;
    std::string d_last_warning;
    mutable std::mutex d_list_mutex;
    cell_list d_list;
};

stage_block::stage_block(const std::string& name,
                         const arguments& given,
                         setup_function setup)
    : gr::sync_block(name,
                     gr::io_signature::make(1, 1, sizeof(sample)),
                     gr::io_signature::makev(0, 2, { sizeof(sample), sizeof(float) })),
      adjustable(given),
      d_setup(setup),
      d_runner(std::make_unique<runner>(*this, given))
{
    message_port_register_out(cells_port());
    set_tag_propagation_policy(TPP_DONT); // they would cover a plot of the metric
}

stage_block::~stage_block() = default;

void stage_block::check(const arguments& given) const { d_runner->design_of(given); }

std::vector<cell> stage_block::cells() const { return d_runner->cells(); }

int stage_block::metric_delay() const
{
    const auto trace = trace_for(d_runner->design_of(parameters()));
    return trace ? trace->delay() : 0;
}

gr::basic_block_sptr stage_block::with_optional_outputs()
{
    gr::basic_block_sptr wrapper = d_wrapper.lock();
    if (!wrapper)
        d_wrapper = wrapper = wrap_outputs(to_basic_block());
    return wrapper;
}

bool stage_block::start()
{
    announce_sender(*this);
    d_runner->start();
    return true;
}

bool stage_block::stop()
{
    d_runner->stop();
    return true;
}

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
