// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/search_controller.h>

#include "blocks/pmt_records.h"
#include "blocks/radio_tags.h"
#include "blocks/stream_end.h"
#include "core/plmn.h"
#include "scan/scanner.h"
#include "support/choice.h"
#include "support/errors.h"

#include <gnuradio/io_signature.h>

#include <chrono>

namespace gr::cellsync {

namespace {

struct radio_habits {
    bool tags_retunes; ///< gr-uhd does when asked to; gr-soapy refuses to be asked
    double settle_s;
    double queue_s;
};

class search_controller_impl : public search_controller
{
public:
    search_controller_impl(const scan_options& options, radio_habits radio, bool stay)
        : search_controller("search_controller",
                            gr::io_signature::make(1, 1, sizeof(sample)),
                            gr::io_signature::make(0, 0, 0)),
          d_radio(radio),
          d_stay(stay),
          d_options(options),
          d_scanner(make_scanner(options))
    {
        for (const char* port : { "command", "cells", "status", "freq" })
            message_port_register_out(pmt::intern(port));
    }

    std::vector<cell> cells() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_scanner->cells();
    }

    std::string state() const override
    {
        const std::lock_guard lock(d_mutex);
        return state_name(d_scanner->control().now());
    }

    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& /*output_items*/) override
    {
        return guarded_work(*d_logger, [&]() -> int {
            const std::lock_guard lock(d_mutex);
            const auto told = d_tags.read(*this, *d_logger, noutput_items, sample_rate());
            obey(told);
            take({ static_cast<const sample*>(input_items[0]), told.count });
            return has_ended() ? WORK_DONE : static_cast<int>(told.count);
        });
    }

    bool stop() override
    {
        const std::lock_guard lock(d_mutex);
        d_scanner->finish();
        return true;
    }

private:
    using clock = std::chrono::steady_clock;

    double sample_rate() const { return d_options.search.sample_rate; }
    double asked_hz() const { return *d_scanner->control().current().search.center_hz; }
    bool has_ended() const { return !d_stay && d_scanner->control().is_over(); }

    std::unique_ptr<scanner> make_scanner(const scan_options& options)
    {
        const auto publish = [this](const cell& update) {
            message_port_pub(cells_port(), to_pmt(update));
        };
        auto made = std::make_unique<scanner>(options, scanner::listeners{ publish, {} });
        for (const std::string& note : made->control().plan().notes)
            d_logger->info("{:s}", note);
        return made;
    }

    void obey(const radio_tags::news& told)
    {
        if (std::abs(told.sample_rate.value_or(sample_rate()) - sample_rate()) > 1e-3) {
            // Every tuning depends on it.
            d_options.search.sample_rate = *told.sample_rate;
            d_scanner = make_scanner(d_options);
            d_scanner->skip(nitems_read(0), 0);
            d_stale.reset();
        }
        // gr-soapy's tags come at an overflow, and may be older than the last command.
        if (told.center_hz && (d_radio.tags_retunes || is_near(*told.center_hz)))
            d_tagged_hz = told.center_hz;
        if (told.lost_s || told.center_hz)
            d_scanner->skip(0, told.lost_s.value_or(0));
    }

    void take(span<const sample> in)
    {
        while (!in.empty() && !has_ended()) {
            if (d_scanner->needs_tuning() && !d_stale)
                command_radio();
            const auto piece =
                in.first(std::min(in.size(), d_stale.value_or(d_scanner->room())));
            in = in.from(piece.size());
            if (d_stale)
                discard(piece.size());
            else
                d_scanner->push(piece);
            track_backlog(piece.size());
            publish_status();
        }
    }

    void command_radio()
    {
        const auto frequency = pmt::from_double(asked_hz());
        auto command = pmt::dict_add(pmt::make_dict(), pmt::intern("freq"), frequency);
        if (d_radio.tags_retunes)
            command = pmt::dict_add(command, pmt::intern("tag"), pmt::PMT_T);
        message_port_pub(pmt::intern("command"), command);
        message_port_pub(pmt::intern("freq"), pmt::cons(pmt::intern("freq"), frequency));

        d_stale = std::lround((d_radio.settle_s + d_backlog_s) * sample_rate());
        d_tagged_hz.reset();
    }

    void discard(std::size_t count)
    {
        d_scanner->skip(count, 0);
        if ((*d_stale -= count) > 0)
            return;
        d_stale.reset();
        const double center_hz = d_tagged_hz.value_or(asked_hz());
        if (is_near(center_hz) || d_scanner->control().is_over()) {
            d_scanner->tuned(center_hz, sample_rate());
            return;
        }
        d_scanner->give_up();
        if (!std::exchange(d_told_unreachable, true))
            d_logger->warn("what the radio cannot tune to is skipped: it stopped at {:s}",
                           quantity_text(center_hz, "Hz"));
    }

    /// The radio goes on filling its queue while the flowgraph is busy.
    void track_backlog(std::size_t taken)
    {
        const auto now = clock::now();
        const std::chrono::duration<double> passed =
            now - std::exchange(d_last_taken, now).value_or(now);
        d_backlog_s = std::clamp(d_backlog_s + passed.count() -
                                     static_cast<double>(taken) / sample_rate(),
                                 0.0,
                                 d_radio.queue_s);
    }

    bool is_near(double center_hz) const
    {
        return std::abs(center_hz - asked_hz()) <= sample_rate() / 10;
    }

    void publish_status()
    {
        const controller& control = d_scanner->control();
        const std::pair status(control.now(), asked_hz());
        if (std::exchange(d_published, status) == status)
            return;
        auto fields = pmt::make_dict();
        const auto add = [&](const char* key, const pmt::pmt_t& value) {
            fields = pmt::dict_add(fields, pmt::intern(key), value);
        };
        add("state", pmt::intern(state_name(control.now())));
        add("center_hz", pmt::from_double(asked_hz()));
        add("swept", pmt::from_double(control.share_swept()));
        if (control.lock())
            add("clock_ppm", pmt::from_double(control.lock()->ppm));
        message_port_pub(pmt::intern("status"), fields);
    }

    radio_habits d_radio;
    bool d_stay;
    mutable std::mutex d_mutex;
    scan_options d_options;
    std::unique_ptr<scanner> d_scanner;
    radio_tags d_tags;

    std::optional<std::size_t> d_stale; ///< samples still to discard, after a command
    std::optional<double> d_tagged_hz;  ///< since that command
    std::optional<clock::time_point> d_last_taken;
    double d_backlog_s = 0;
    bool d_told_unreachable = false;
    std::pair<controller::state, double> d_published{};
};

} // namespace

search_controller::sptr search_controller::make(double sample_rate,
                                                const std::string& bands,
                                                std::optional<double> from_hz,
                                                std::optional<double> to_hz,
                                                const std::string& standard,
                                                const std::string& plmn,
                                                const std::string& radio,
                                                double settle_s,
                                                double queue_s,
                                                double ppm,
                                                double max_ppm,
                                                bool stay,
                                                int threads)
{
    scan_options options;
    options.search.sample_rate = sample_rate;
    options.search.standard = standard;
    options.search.threads = threads;
    options.bands = from_hz || to_hz ? "" : bands;
    options.from_hz = from_hz;
    options.to_hz = to_hz;
    if (!plmn.empty())
        options.wanted = parse_plmn(plmn);
    options.ppm = ppm;
    options.max_ppm = max_ppm;
    const radio_habits habits{ require_choice(
                                   "radio", radio, std::array{ "soapy", "uhd" }) == 1,
                               require_range("settle_s", settle_s, 0.0, 60.0),
                               require_range("queue_s", queue_s, 0.0, 60.0) };
    return gnuradio::make_block_sptr<search_controller_impl>(options, habits, stay);
}

} // namespace gr::cellsync
