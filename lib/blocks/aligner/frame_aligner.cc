// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/frame_aligner.h>

#include "blocks/aligner/frame_cutter.h"
#include "blocks/flowgraph.h"
#include "blocks/pmt_records.h"
#include "blocks/radio_input.h"
#include "blocks/setup.h"
#include "blocks/stream_end.h"
#include "search/front_end/tuning.h"
#include "standards/list.h"
#include "support/limits.h"
#include "support/text.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

constexpr double quiet_s = 2; // before it says that it has found nothing

/// Throws std::invalid_argument.
frame_cutter::config config_of(const arguments& given)
{
    radio_input::check(given);
    const std::string name = given.text("standard");
    const std::string scheme = given.text("scheme");
    const standard& kind = find_standard(name.substr(0, name.find(':')), scheme);
    // The widest mode's rate holds a cell of any.
    const search_mode& mode =
        name.find(':') == std::string::npos ? kind.modes.back() : find_mode(name, scheme);

    const auto is_whole = [](double count) {
        return std::abs(count / std::round(count) - 1) < 1e-6;
    };
    const double own_rate_hz =
        is_whole(mode.rate_hz * kind.frame_s)
            ? mode.rate_hz
            : kind.make_transmitter({ {}, kind.default_options })->rate_hz();
    const double rate_hz =
        given.get<std::optional<double>>("output_rate").value_or(own_rate_hz);
    const double samples =
        require_range("output_rate", rate_hz, lowest_sample_rate, highest_sample_rate) *
        kind.frame_s;
    if (!is_whole(samples))
        throw std::invalid_argument(
            "output_rate must give a frame a whole number of samples, not " +
            number_text(samples));
    const auto id = given.get<std::optional<int>>("id");
    require_range("id", id.value_or(0), 0, std::numeric_limits<int>::max());
    return { search_of(kind.name, given), id, kind.frame_s, dsp::round_to_int(samples) };
}

pmt::pmt_t tag_of(const frame_cutter::frame& cut)
{
    pmt::pmt_t record = to_pmt(cut.place);
    pmt::pmt_t tag = pmt::dict_add(
        pmt::make_dict(), pmt::intern("samples"), pmt::from_long(length(cut.samples)));
    tag =
        pmt::dict_add(tag, pmt::intern("contiguous"), pmt::from_bool(cut.is_contiguous));
    // A record has these whether they are known or not.
    for (const char* unknown :
         { "group", "status", "first_seen_s", "last_seen_s", "power_dbfs" })
        record = pmt::dict_delete(record, pmt::intern(unknown));
    return pmt::dict_update(tag, record);
}

class frame_aligner_impl : public frame_aligner
{
public:
    explicit frame_aligner_impl(const arguments& given)
        : frame_aligner(given), d_given(given), d_input(*this, *d_logger, given)
    {
        frame_aligner_impl::check(given);
        const frame_cutter::config settings = config_of(given);
        set_relative_rate(settings.frame_samples / settings.frame_s /
                          d_input.sample_rate());
        set_tag_propagation_policy(TPP_DONT);
        message_port_register_out(cells_port());
        add_command_port(*this, *this, *d_logger);
    }

    int frame_samples() const override { return config_of(parameters()).frame_samples; }

    std::vector<cell> cells() const override
    {
        const std::lock_guard lock(d_cells_mutex);
        return d_cells;
    }

    /// The scheduler has dropped what was under way, and with it part of a frame.
    bool start() override
    {
        announce_sender(*this);
        d_input.start();
        d_cutter.reset();
        d_frames.clear();
        d_sent = 0;
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = d_frames.empty() ? items_required(*this, 1) : 0;
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        return guarded_work(*d_logger, [&] {
            if (d_frames.empty())
                take(static_cast<const sample*>(input_items[0]), ninput_items[0]);
            return d_frames.empty()
                       ? 0
                       : send(static_cast<sample*>(output_items[0]), noutput_items);
        });
    }

private:
    void check(const arguments& given) const override
    {
        const searcher trial(config_of(given).search);
    }

    void take(const sample* in, int offered)
    {
        const input_share share = items_to_take(*this, offered);
        const auto given = take_changes();
        if (given)
            d_input.adjust(d_given = *given);
        const radio_input::piece next = d_input.next(share.count);
        d_now.start_s += next.lost_s;
        if (given || next.follows_break || nitems_read(0) == 0)
            begin_stretch(next.is_stale);

        const std::size_t earlier = d_frames.size();
        for (span<const sample> rest(in, next.count); d_cutter && !rest.empty();) {
            const auto piece = rest.first(std::min(rest.size(), d_cutter->room()));
            rest = rest.from(piece.size());
            d_cutter->push(piece, d_frames);
        }
        const bool input_ends =
            share.is_last && static_cast<int>(next.count) == share.count;
        if (d_cutter && input_ends)
            d_cutter->flush(d_frames);
        place_frames(earlier);

        d_now.first_sample += static_cast<double>(next.count);
        d_now.start_s += static_cast<double>(next.count) / d_input.sample_rate();
        if ((input_ends || d_now.start_s > d_origin.start_s + quiet_s) &&
            !std::exchange(d_has_spoken, true))
            d_logger->info("no such cell so far, in input taken as {:s}",
                           quantity_text(d_input.sample_rate(), "S/s"));
        consume_each(static_cast<int>(next.count));
    }

    void begin_stretch(bool is_stale)
    {
        if (d_cutter)
            d_cutter->flush(d_frames);
        place_frames(0);
        d_cutter.reset();
        d_origin = d_now;
        note("sample_rate", d_given["sample_rate"] = d_input.sample_rate());
        note("center_hz", d_given["center_hz"] = d_input.center_hz());
        try {
            if (!is_stale)
                d_cutter.emplace(config_of(d_given),
                                 [this](const cell& sighted) { publish(sighted); });
        } catch (const std::invalid_argument& error) {
            d_logger->error("not searching: {:s}", error.what());
        }
    }

    /// From the terms of the stretch to those of the whole input.
    void place_frames(std::size_t first)
    {
        for (std::size_t index = first; index < d_frames.size(); ++index)
            d_frames[index].place.frame_start += d_origin.first_sample;
    }

    void publish(cell sighted)
    {
        sighted.frame_start += d_origin.first_sample;
        sighted.first_seen_s += d_origin.start_s;
        sighted.last_seen_s += d_origin.start_s;
        d_has_spoken = true;
        message_port_pub(cells_port(), to_pmt(sighted));
        const std::lock_guard lock(d_cells_mutex);
        d_cells = { sighted };
    }

    int send(sample* out, int room)
    {
        const frame_cutter::frame& next = d_frames.front();
        if (d_sent == 0)
            add_item_tag(
                0, nitems_written(0), pmt::intern("frame"), tag_of(next), alias_pmt());
        const int count = std::min(room, length(next.samples) - d_sent);
        std::copy_n(&next.samples[d_sent], count, out);
        if ((d_sent += count) == length(next.samples)) {
            d_frames.pop_front();
            d_sent = 0;
        }
        return count;
    }

    arguments d_given;
    radio_input d_input;
    stream_origin d_origin; ///< of the cutter's stretch
    stream_origin d_now;
    std::optional<frame_cutter> d_cutter;
    std::deque<frame_cutter::frame> d_frames;
    int d_sent = 0; ///< of the first
    bool d_has_spoken = false;
    mutable std::mutex d_cells_mutex;
    std::vector<cell> d_cells;
};

} // namespace

frame_aligner::frame_aligner(const arguments& given)
    : gr::block("frame_aligner",
                gr::io_signature::make(1, 1, sizeof(sample)),
                gr::io_signature::make(1, 1, sizeof(sample))),
      adjustable(given)
{
}

namespace setups {

cellsync::frame_aligner::sptr frame_aligner(const arguments& given)
{
    return gnuradio::make_block_sptr<frame_aligner_impl>(given);
}

} // namespace setups

} // namespace gr::cellsync
