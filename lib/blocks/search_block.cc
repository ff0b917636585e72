// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/search_block.h>

#include "blocks/flowgraph.h"
#include "blocks/pmt_records.h"
#include "blocks/radio_input.h"
#include "blocks/stream_end.h"
#include "blocks/surveyed_search.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

// With the usual buffers, the scheduler costs half as much as a search. It sizes them for
// the output multiple, which would also drop the end of a file; so that is set only while
// the flowgraph is not running.
constexpr int items_per_call = 1 << 16;

survey_options survey_of(const arguments& given)
{
    survey_options extras;
    given.read_any("series_s", extras.series_s);
    given.read_any("utc", extras.utc);
    given.read_any("gps", extras.gps);
    given.read_any("known", extras.known);
    return extras;
}

bool same_survey(const survey_options& a, const survey_options& b)
{
    return std::tie(a.series_s, a.utc, a.gps, a.known) ==
           std::tie(b.series_s, b.utc, b.gps, b.known);
}

source_kind source_of(const gr::block& block)
{
    return is_behind_radio(block)       ? source_kind::live
           : is_behind_recording(block) ? source_kind::recorded
                                        : source_kind::unknown;
}

} // namespace

class search_block::runner
{
public:
    runner(search_block& block, const arguments& given)
        : d_block(block),
          d_input(block, *block.d_logger, given),
          d_options(block.d_setup(given)),
          d_extras(survey_of(given)),
          d_search(d_options,
                   d_extras,
                   { sender(cells_port()),
                     sender(pmt::intern("series")),
                     [&block](const std::string& line) {
                         block.d_logger->info("{:s}", line);
                     } })
    {
    }

    void start()
    {
        d_input.start();
        if (!std::exchange(d_has_started, true))
            d_search.set_source(source_of(d_block));
    }

    /// Takes samples up to the next tag, and returns how many.
    int take(span<const sample> in, bool input_ends)
    {
        const auto given = d_block.take_changes();
        if (given) {
            d_options = d_block.d_setup(*given);
            d_input.adjust(*given);
            if (!same_survey(std::exchange(d_extras, survey_of(*given)),
                             survey_of(*given)))
                d_search.set_survey(d_extras);
        }
        const radio_input::piece next = d_input.next(in.size());
        if (given || next.follows_break)
            restart(next.lost_s);
        d_search.take(in.first(next.count), next.is_stale, next.time_s);
        if (input_ends && next.count == in.size())
            d_search.flush();
        return static_cast<int>(next.count);
    }

    surveyed_search& search() { return d_search; }

private:
    searcher::listener sender(const pmt::pmt_t& port)
    {
        d_block.message_port_register_out(port);
        return [this, port](const cell& record) {
            d_block.message_port_pub(port, to_pmt(record));
        };
    }

    void restart(double lost_s)
    {
        d_block.note("sample_rate", d_options.sample_rate = d_input.sample_rate());
        d_block.note("center_hz", d_options.center_hz = d_input.center_hz());
        try {
            d_search.restart(d_options, lost_s);
        } catch (const std::invalid_argument& error) {
            d_block.d_logger->error("not searching: {:s}", error.what());
        }
    }

    search_block& d_block;
    radio_input d_input;
    search_options d_options;
    survey_options d_extras;
    surveyed_search d_search;
    bool d_has_started = false;
};

search_block::search_block(const std::string& name,
                           const arguments& given,
                           setup_function setup)
    : gr::sync_block(name,
                     gr::io_signature::make(1, 1, sizeof(sample)),
                     gr::io_signature::make(0, 0, 0)),
      adjustable(given),
      d_setup(std::move(setup)),
      d_runner(std::make_unique<runner>(*this, given))
{
    add_command_port(*this, *this, *d_logger);
    set_output_multiple(items_per_call);
}

search_block::search_block(const std::string& name, const search_options& options)
    : search_block(name,
                   { { "sample_rate", options.sample_rate },
                     { "center_hz", options.center_hz },
                     { "settle_s", defaults::settle_s } },
                   [options](const arguments& given) {
                       search_options tuned = options;
                       given.read("sample_rate", tuned.sample_rate);
                       given.read("center_hz", tuned.center_hz);
                       return tuned;
                   })
{
}

search_block::~search_block() = default;

std::vector<cell> search_block::cells() const { return d_runner->search().cells(); }

std::vector<std::string> search_block::diagnosis() const
{
    return d_runner->search().engine()->diagnosis();
}

double search_block::share_searched() const
{
    return d_runner->search().engine()->progress().share_searched;
}

void search_block::set_center_hz(std::optional<double> center_hz)
{
    set("center_hz", center_hz);
}

void search_block::check(const arguments& given) const
{
    radio_input::check(given);
    const searcher trial(d_setup(given));
    if (!same_survey(survey_of(given), survey_of(parameters())))
        const survey other(survey_of(given));
}

void search_block::forecast(int noutput_items, gr_vector_int& required)
{
    required[0] = items_required(*this, noutput_items);
}

int search_block::work(int noutput_items,
                       gr_vector_const_void_star& input_items,
                       gr_vector_void_star& /*output_items*/)
{
    return guarded_work(*d_logger, [&] {
        const input_share share = items_to_take(*this, noutput_items);
        return d_runner->take({ static_cast<const sample*>(input_items[0]),
                                static_cast<std::size_t>(share.count) },
                              share.is_last);
    });
}

bool search_block::start()
{
    set_output_multiple(1);
    announce_sender(*this);
    d_runner->start();
    return true;
}

bool search_block::stop()
{
    set_output_multiple(items_per_call);
    guarded_work(*d_logger, [&] {
        d_runner->search().flush();
        return 0;
    });
    return true;
}

} // namespace gr::cellsync
