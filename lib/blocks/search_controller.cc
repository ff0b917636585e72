// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/search_controller.h>

#include "blocks/flowgraph.h"
#include "blocks/pmt_records.h"
#include "blocks/radio_tags.h"
#include "blocks/search_controller_messages.h"
#include "blocks/stream_end.h"
#include "core/plmn.h"
#include "scan/commanded_radio.h"
#include "scan/live_scan.h"
#include "support/choice.h"
#include "support/errors.h"

#include <gnuradio/buffer.h>
#include <gnuradio/io_signature.h>

#include <atomic>
#include <chrono>
#include <thread>

namespace gr::cellsync {

namespace {

constexpr int idle_steps_of_a_lost_radio = 30; // 3 s, unless this program was suspended
constexpr const char* no_radio = "no radio";

double clock_s()
{
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(now).count();
}

class search_controller_impl : public search_controller
{
public:
    search_controller_impl(const scan_options& options,
                           commanded_radio::config radio,
                           bool stay)
        : search_controller("search_controller",
                            gr::io_signature::make(1, 1, sizeof(sample)),
                            gr::io_signature::make(0, 0, 0)),
          d_habits(radio),
          d_stay(stay),
          d_options(options),
          d_feed([this](const radio_place& place) { command_radio(place.center_hz); }),
          d_radio(radio, options.search.sample_rate)
    {
        for (const char* port :
             { "command", "cells", "status", "freq", "sightings", "spectrum" })
            message_port_register_out(pmt::intern(port));
        begin_scan();
    }

    ~search_controller_impl() override { stop_searching(); }

    std::vector<cell> cells() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_cells;
    }

    std::string state() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_state;
    }

    bool start() override
    {
        announce_sender(*this);
        d_start_s = clock_s();
        d_radio.start(d_start_s);
        start_searching();
        return true;
    }

    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& /*output_items*/) override
    {
        return guarded_work(*d_logger, [&]() -> int {
            const double rate = d_options.search.sample_rate;
            const auto told = d_tags.read(*this, *d_logger, noutput_items, rate);
            if (std::abs(told.sample_rate.value_or(rate) - rate) > 1e-3)
                change_rate(*told.sample_rate);
            hold_back_a_fast_source();
            if (d_feed.is_closed())
                return WORK_DONE;
            ++d_calls;
            d_radio.take({ { static_cast<const sample*>(input_items[0]), told.count },
                           detail()->input(0)->buffer()->bufsize(),
                           clock_s(),
                           told.center_hz,
                           told.lost_s },
                         d_feed);
            return static_cast<int>(told.count);
        });
    }

    bool stop() override
    {
        stop_searching();
        return true;
    }

private:
    bool is_patient() const { return d_habits.queue_s == 0; }
    void send(const char* port, const pmt::pmt_t& message)
    {
        message_port_pub(pmt::intern(port), message);
    }

    void begin_scan()
    {
        scanner::listeners told{
            [this](const cell& update) { send("cells", to_pmt(update)); },
            [this](const scanner::capture& dwell) {
                if (!pmt::is_null(message_subscribers(pmt::intern("spectrum"))))
                    send("spectrum", spectrum_message(dwell));
                d_has_news = true;
            },
            [this](const cell& sighting) { send("sightings", to_pmt(sighting)); }
        };
        d_live =
            std::make_unique<live_scan>(d_feed, d_options, std::move(told), is_patient());
        for (const std::string& note : d_live->scan().control().plan().notes)
            d_logger->info("{:s}", note);
    }

    /// Every tuning depends on it, so the scan begins again.
    void change_rate(double sample_rate)
    {
        stop_searching();
        d_options.search.sample_rate = sample_rate;
        begin_scan();
        d_radio = commanded_radio(d_habits, sample_rate, d_radio.position());
        d_radio.start(d_calls == 0 ? d_start_s : clock_s());
        start_searching();
    }

    void hold_back_a_fast_source()
    {
        if (is_patient() || std::exchange(d_is_starting, false))
            while (!d_feed.await(true, 0.1))
                boost::this_thread::interruption_point();
        else if (const double lead_s = d_radio.lead_s(clock_s()); lead_s > 0)
            d_feed.await(true, lead_s);
    }

    void start_searching()
    {
        d_feed.reopen();
        d_live->forget_tuning();
        d_is_starting = true;
        d_thread = std::thread([this] {
            try {
                search();
            } catch (const std::exception& error) {
                d_logger->error("{:s}", error.what());
            }
            d_feed.close();
        });
    }

    void stop_searching()
    {
        d_feed.close();
        if (d_thread.joinable())
            d_thread.join();
    }

    // The rest runs on the searching thread.

    void search()
    {
        int idle_steps = 0;
        bool is_lost = false;
        while (d_stay || !(is_lost || d_live->scan().control().is_over())) {
            const long calls = d_calls;
            const live_scan::step step = d_live->advance();
            if (step == live_scan::step::ended)
                break;
            const bool is_silent = step == live_scan::step::idle && calls == d_calls;
            idle_steps =
                is_silent ? std::min(idle_steps + 1, idle_steps_of_a_lost_radio) : 0;
            if (!std::exchange(is_lost, idle_steps == idle_steps_of_a_lost_radio) &&
                is_lost)
                d_logger->error(
                    "no samples: the radio is unplugged, or cannot tune to {:s}",
                    quantity_text(d_commanded_hz, "Hz"));
            for (const std::string& line : d_feed.take_notes())
                d_logger->warn("{:s}", line);
            publish(is_lost);
        }
        d_live->scan().finish();
        d_has_news = true;
        publish(is_lost);
        if (const std::string line = left_out_text(d_live->scan().coverage());
            !line.empty())
            d_logger->info("{:s}", line);
        if (is_lost && !d_stay) // work() will not be called again to say so
            detail()->input(0)->set_done(true);
    }

    void command_radio(double center_hz)
    {
        d_commanded_hz = center_hz;
        send("command", command_message(center_hz, d_habits.tags_retunes));
        send("freq", pmt::cons(pmt::intern("freq"), pmt::from_double(center_hz)));
    }

    void publish(bool is_lost)
    {
        const scanner& scan = d_live->scan();
        const controller& control = scan.control();
        const std::string state =
            is_lost ? no_radio
                    : state_name(control.rounds() > 0 ? control.outcome(scan.heard())
                                                      : control.now());
        const std::pair status(state, *control.current().search.center_hz);
        const bool has_moved = std::exchange(d_published, status) != status;
        if (std::exchange(d_has_news, false) || has_moved) {
            std::vector<cell> cells = scan.cells();
            const std::lock_guard lock(d_mutex);
            d_cells = std::move(cells);
            d_state = state;
        }
        if (has_moved)
            send("status", status_message(state, control));
    }

    commanded_radio::config d_habits;
    bool d_stay;
    scan_options d_options;
    radio_feed d_feed;
    std::thread d_thread;
    std::atomic<long> d_calls{ 0 };

    // Of the scheduler's thread
    commanded_radio d_radio;
    radio_tags d_tags;
    double d_start_s = 0;
    bool d_is_starting = false;

    // Of the searching thread
    std::unique_ptr<live_scan> d_live;
    double d_commanded_hz = 0;
    bool d_has_news = false;
    std::pair<std::string, double> d_published;

    mutable std::mutex d_mutex; ///< of the next two
    std::vector<cell> d_cells;
    std::string d_state = state_name(controller::state::sweeping);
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
                                                int threads,
                                                bool repeat)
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
    options.goes_round = repeat;
    const commanded_radio::config habits{
        require_choice("radio", radio, std::array{ "soapy", "uhd" }) == 1,
        require_range("settle_s", settle_s, 0.0, 60.0),
        require_range("queue_s", queue_s, 0.0, 60.0)
    };
    return gnuradio::make_block_sptr<search_controller_impl>(options, habits, stay);
}

} // namespace gr::cellsync
