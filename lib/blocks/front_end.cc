// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/front_end.h>

#include "blocks/band_queue.h"
#include "blocks/flowgraph.h"
#include "blocks/pmt_records.h"
#include "blocks/radio_input.h"
#include "blocks/stream_end.h"
#include "search/front_end/conditioner.h"
#include "search/front_end/tuned_input.h"
#include "standards/list.h"
#include "support/limits.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

/// Throws std::invalid_argument.
tuning tuning_of(const arguments& given)
{
    radio_input::check(given);
    const std::string standard = given.text("standard");
    const search_mode& mode = find_mode(standard, given.text("scheme"));
    const double sample_rate = require_range(
        "for " + find_standard(standard.substr(0, standard.find(':'))).title +
            " the sample rate",
        given.real("sample_rate"),
        mode.min_input_rate_hz,
        highest_sample_rate);
    return { sample_rate,
             mode.rate_hz,
             require_range(
                 "shift_hz", given.real("shift_hz"), -sample_rate / 2, sample_rate / 2),
             given.get<std::optional<double>>("center_hz") };
}

/// Input that is unbroken and of one tuning.
struct stretch {
    stretch(const tuning& tuned, bool stale, std::int64_t output)
        : stream(tuned),
          is_stale(stale),
          first_output(output),
          cleaner(tuned.input_rate_hz),
          input(tuned.input_rate_hz, front_end_lead_s, { &stream, 1 })
    {
    }

    tuning stream;
    bool is_stale;
    std::int64_t first_output;
    conditioner cleaner;
    tuned_input input;
    std::int64_t taken = 0;
    std::int64_t made = 0;
    std::int64_t spectra_sent = 0;
};

class front_end_impl : public front_end, public band_sender
{
public:
    explicit front_end_impl(const arguments& given)
        : front_end(given), d_given(given), d_input(*this, *d_logger, given)
    {
        const tuning stream = tuning_of(given);
        set_relative_rate(stream.rate_hz / stream.input_rate_hz);
        set_tag_propagation_policy(TPP_DONT);
        add_command_port(*this, *this, *d_logger);
    }

    double output_rate() const override
    {
        const arguments given = parameters();
        return find_mode(given.text("standard"), given.text("scheme")).rate_hz;
    }

    /// The scheduler counts from 0 again, and has dropped what was under way.
    bool start() override
    {
        d_input.start();
        d_stretch.reset();
        d_ready.clear();
        d_sent = 0;
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = d_sent < d_ready.size() ? 0 : items_required(*this, 1);
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        return guarded_work(*d_logger, [&] {
            if (d_sent == d_ready.size())
                refill(static_cast<const sample*>(input_items[0]), ninput_items[0]);
            const auto count =
                std::min<std::size_t>(noutput_items, d_ready.size() - d_sent);

            std::copy_n(
                d_ready.data() + d_sent, count, static_cast<sample*>(output_items[0]));
            d_sent += count;
            return static_cast<int>(count);
        });
    }

private:
    void check(const arguments& given) const override { tuning_of(given); }

    std::int64_t next_output()
    {
        return static_cast<std::int64_t>(nitems_written(0) + d_ready.size());
    }

    void refill(const sample* in, int offered)
    {
        const input_share share = items_to_take(*this, offered);
        d_ready.clear();
        d_sent = 0;
        const auto given = take_changes();
        if (given)
            d_input.adjust(d_given = *given);
        const radio_input::piece next = d_input.next(share.count);
        d_now.start_s += next.lost_s;
        if (given || next.follows_break || nitems_read(0) == 0)
            begin_stretch(next.is_stale);

        if (d_stretch) {
            pass_tags(next.count);
            push({ in, next.count });
            if (share.is_last && static_cast<int>(next.count) == share.count)
                end_stretch();
        }
        d_now.first_sample += static_cast<double>(next.count);
        d_now.start_s += static_cast<double>(next.count) / d_input.sample_rate();
        consume_each(static_cast<int>(next.count));
    }

    void begin_stretch(bool is_stale)
    {
        end_stretch();
        note("sample_rate", d_given["sample_rate"] = d_input.sample_rate());
        note("center_hz", d_given["center_hz"] = d_input.center_hz());
        try {
            tuning stream = tuning_of(d_given);
            // Where output 0 would lie, had the input always been so.
            const auto first = static_cast<double>(next_output());
            stream.origin = { d_now.first_sample -
                                  first * stream.input_samples_per_sample(),
                              d_now.start_s - first / stream.rate_hz };
            d_stretch.emplace(stream, is_stale, next_output());
        } catch (const std::invalid_argument& error) {
            d_logger->error("passing nothing on: {:s}", error.what());
        }
    }

    void end_stretch()
    {
        if (d_stretch && d_stretch->taken > 0) {
            d_stretch->cleaner.flush(d_clean);
            tune(true);
        }
        d_stretch.reset();
    }

    /// Those that describe the stream then describe the output.
    void pass_tags(std::size_t count)
    {
        const tuning& stream = d_stretch->stream;
        get_tags_in_window(d_tags, 0, 0, count);
        for (gr::tag_t& tag : d_tags) {
            const auto position =
                static_cast<double>(d_stretch->taken + tag.offset - nitems_read(0));
            tag.offset = d_stretch->first_output +
                         std::llround(position / stream.input_samples_per_sample());
            if (pmt::eq(tag.key, pmt::intern("rx_rate")))
                tag.value = pmt::from_double(stream.rate_hz);
            if (pmt::eq(tag.key, pmt::intern("rx_freq")) && stream.center_hz)
                tag.value = pmt::from_double(*stream.center_hz + stream.shift_hz);
            if (!pmt::eq(tag.key, front_end_key()))
                add_item_tag(0, tag);
        }
    }

    void push(span<const sample> in)
    {
        d_stretch->taken += length(in);
        while (!in.empty()) {
            const auto piece =
                in.first(std::min(in.size(), d_stretch->cleaner.block_size()));
            in = in.from(piece.size());
            d_stretch->cleaner.push(piece, d_clean);
            tune(false);
        }
    }

    void tune(bool input_ends)
    {
        stretch& now = *d_stretch;
        now.input.push(d_clean);
        d_clean.clear();
        if (input_ends)
            now.input.flush();

        const std::int64_t first = next_output();
        const std::int64_t count = now.input.end(now.stream) - now.made;
        if (count <= 0)
            return;
        d_ready.resize(d_ready.size() + count);
        now.input.read(now.stream,
                       now.made,
                       span<sample>(d_ready).from(d_ready.size() - count),
                       d_memory);

        if (now.made == 0)
            add_item_tag(0,
                         first,
                         front_end_key(),
                         pmt::dict_add(to_pmt(now.stream),
                                       settling_key(),
                                       pmt::from_bool(now.is_stale)),
                         alias_pmt());
        now.made += count;
        if (now.stream.input_rate_hz > now.stream.rate_hz)
            for (; now.spectra_sent < now.input.band()->blocks(); ++now.spectra_sent)
                send(first, now.input.band()->spectrum(now.spectra_sent, d_memory));
    }

    arguments d_given;
    radio_input d_input;
    stream_origin d_now; ///< of the next sample of the input
    std::optional<stretch> d_stretch;
    std::vector<gr::tag_t> d_tags;
    scratch d_memory;
    buffer<sample> d_clean;
    buffer<sample> d_ready;
    std::size_t d_sent = 0; ///< of d_ready
};

} // namespace

front_end::front_end(const arguments& given)
    : gr::block("front_end",
                gr::io_signature::make(1, 1, sizeof(sample)),
                gr::io_signature::make(1, 1, sizeof(sample))),
      adjustable(given)
{
}

std::vector<std::pair<std::string, std::string>> chain_standards()
{
    std::vector<std::pair<std::string, std::string>> choices;
    for (const standard& kind : all_standards())
        for (const search_mode& mode : kind.modes)
            if (kind.modes.size() == 1)
                choices.emplace_back(kind.name, kind.title);
            else
                choices.emplace_back(kind.name + ":" + mode.name,
                                     kind.title + ", " + mode.name);
    return choices;
}

namespace setups {

cellsync::front_end::sptr front_end(const arguments& given)
{
    return gnuradio::make_block_sptr<front_end_impl>(given);
}

} // namespace setups

} // namespace gr::cellsync
