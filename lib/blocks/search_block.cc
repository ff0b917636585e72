// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/cell_search.h>

#include "blocks/pmt_records.h"
#include "blocks/radio_tags.h"
#include "blocks/setup.h"
#include "blocks/stream_end.h"
#include "support/limits.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

// With the usual buffers, the scheduler costs half as much as a search. It sizes them for
// the output multiple, which would also drop the end of a file; so that is set only while
// the flowgraph is not running.
constexpr int items_per_call = 1 << 16;

} // namespace

class search_block::runner
{
public:
    runner(search_block& block, const search_options& options)
        : d_block(block),
          d_options(options),
          d_searcher(options, [&block](const cell& update) {
              block.message_port_pub(cells_port(), to_pmt(update));
          })
    {
        log_notes();
    }

    /// Takes samples up to the next tag, and returns how many.
    int take(span<const sample> in, bool input_ends)
    {
        const auto told =
            d_tags.read(d_block, *d_block.d_logger, in.size(), d_options.sample_rate);
        const std::size_t count = told.count;
        obey(told);
        if (d_changed)
            restart();

        if (d_searching)
            d_searcher.push(in.data(), count);
        else
            d_searcher.skip(count);
        if (input_ends && count == in.size())
            d_searcher.flush();
        return static_cast<int>(count);
    }

    void set_center_hz(std::optional<double> center_hz)
    {
        d_changed = d_changed || center_hz != d_options.center_hz;
        d_options.center_hz = center_hz;
    }

    searcher& engine() { return d_searcher; }
    std::unique_lock<std::mutex> lock() { return std::unique_lock(d_mutex); }

private:
    void obey(const radio_tags::news& told)
    {
        if (told.center_hz)
            set_center_hz(told.center_hz);
        const double sample_rate = told.sample_rate.value_or(d_options.sample_rate);
        d_changed = d_changed || told.lost_s || sample_rate != d_options.sample_rate;
        d_options.sample_rate = sample_rate;
        d_lost_s += told.lost_s.value_or(0);
    }

    void restart()
    {
        d_changed = false;
        try {
            d_searcher.restart(d_options, d_lost_s);
            d_searching = true;
            log_notes();
        } catch (const std::invalid_argument& error) {
            d_searching = false;
            d_block.d_logger->error("not searching: {:s}", error.what());
        }
        d_lost_s = 0;
    }

    void log_notes()
    {
        if (d_searcher.notes() != d_logged_notes)
            for (const std::string& note : d_logged_notes = d_searcher.notes())
                d_block.d_logger->info("{:s}", note);
    }

    search_block& d_block;
    std::mutex d_mutex;
    search_options d_options;
    searcher d_searcher;
    radio_tags d_tags;
    std::vector<std::string> d_logged_notes;
    bool d_changed = false;
    bool d_searching = true;
    double d_lost_s = 0;
};

search_block::search_block(const std::string& name, const search_options& options)
    : gr::sync_block(name,
                     gr::io_signature::make(1, 1, sizeof(sample)),
                     gr::io_signature::make(0, 0, 0)),
      d_runner(std::make_unique<runner>(*this, options))
{
    message_port_register_out(cells_port());
    set_output_multiple(items_per_call);
}

search_block::~search_block() = default;

std::vector<cell> search_block::cells() const
{
    const auto lock = d_runner->lock();
    return d_runner->engine().cells();
}

std::vector<std::string> search_block::diagnosis() const
{
    const auto lock = d_runner->lock();
    return d_runner->engine().diagnosis();
}

void search_block::set_center_hz(std::optional<double> center_hz)
{
    const auto lock = d_runner->lock();
    d_runner->set_center_hz(require_center(center_hz));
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
        const auto lock = d_runner->lock();
        return d_runner->take({ static_cast<const sample*>(input_items[0]),
                                static_cast<std::size_t>(share.count) },
                              share.is_last);
    });
}

bool search_block::start()
{
    set_output_multiple(1);
    return true;
}

bool search_block::stop()
{
    set_output_multiple(items_per_call);
    const auto lock = d_runner->lock();
    d_runner->engine().flush();
    return true;
}

cell_search::sptr cell_search::make(double sample_rate,
                                    std::optional<double> center_hz,
                                    const std::string& standard,
                                    std::optional<double> max_offset_hz,
                                    double max_clock_ppm,
                                    const std::vector<int>& neighbours,
                                    int threads)
{
    search_options options = block_search_options(
        standard, sample_rate, center_hz, max_offset_hz, max_clock_ppm, neighbours);
    options.threads = threads;
    return gnuradio::make_block_sptr<cell_search>("cell_search", options);
}

} // namespace gr::cellsync
