// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/flowgraph.h"

#include "blocks/pmt_records.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/block_registry.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/hier_block2.h>
#include <gnuradio/sync_block.h>

#include <set>

namespace gr::cellsync {

namespace {

class unused_output : public gr::sync_block
{
public:
    unused_output()
        : gr::sync_block("unused_output",
                         gr::io_signature::make(1, 1, sizeof(gr_complex)),
                         gr::io_signature::make(0, 0, 0))
    {
    }

    int work(int noutput_items,
             gr_vector_const_void_star& /*input_items*/,
             gr_vector_void_star& /*output_items*/) override
    {
        return noutput_items;
    }
};

argument argument_of(const pmt::pmt_t& value)
{
    if (pmt::is_null(value))
        return {};
    if (pmt::is_bool(value))
        return pmt::to_bool(value);
    if (pmt::is_symbol(value))
        return pmt::symbol_to_string(value);
    if (pmt::is_uint64(value))
        return pmt::to_uint64(value);
    if (pmt::is_number(value))
        return pmt::to_double(value);
    std::vector<double> items(pmt::length(value));
    for (std::size_t index = 0; index < items.size(); ++index)
        items[index] =
            pmt::to_double(pmt::is_tuple(value) ? pmt::tuple_ref(value, index)
                                                : pmt::vector_ref(value, index));
    return items;
}

arguments changes_of(const pmt::pmt_t& message)
{
    // So that one message can go to the radio and to the block.
    static const std::map<std::string, std::string> radio_keys{
        { "freq", "center_hz" }, { "rate", "sample_rate" },
        { "gain", "" },          { "antenna", "" },
        { "bandwidth", "" },     { "lo_offset", "" },
        { "chan", "" },          { "tag", "" },
        { "time", "" }
    };
    const bool is_one = pmt::is_pair(message) && pmt::is_symbol(pmt::car(message));
    arguments changes;
    for (pmt::pmt_t rest = is_one ? pmt::list1(message) : message; !pmt::is_null(rest);
         rest = pmt::cdr(rest)) {
        std::string name = pmt::symbol_to_string(pmt::caar(rest));
        if (radio_keys.count(name) > 0)
            name = radio_keys.at(name);
        if (!name.empty())
            changes[name] = argument_of(pmt::cdar(rest));
    }
    return changes;
}

} // namespace

std::vector<gr::block_sptr> upstream_of(const gr::block& block)
{
    std::vector<gr::block_sptr> before;
    for (auto detail = block.detail(); detail && detail->ninputs() > 0;
         detail = before.back()->detail())
        before.push_back(detail->input(0)->buffer()->link());
    return before;
}

double queued_s(const gr::block& block, double sample_rate)
{
    double seconds = 0;
    const gr::block* reader = &block;
    for (const gr::block_sptr& writer : upstream_of(block)) {
        const auto input = reader->detail()->input(0);
        const gr::thread::scoped_lock lock(*input->mutex());
        seconds += input->items_available() / sample_rate;
        sample_rate /= writer->relative_rate();
        reader = writer.get();
    }
    return seconds;
}

bool is_behind_radio(const gr::block& block)
{
    const auto before = upstream_of(block);
    return !before.empty() && (before.back()->has_msg_port(pmt::intern("cmd")) ||
                               before.back()->has_msg_port(pmt::intern("command")));
}

bool is_behind_recording(const gr::block& block)
{
    const auto before = upstream_of(block);
    const auto is_throttle = [](const gr::block_sptr& each) {
        return each->name().rfind("throttle", 0) == 0;
    };
    if (before.empty() || std::any_of(before.begin(), before.end(), is_throttle))
        return false;
    // A file source may read a radio's pipe, so only its pace can tell.
    return before.back()->name() == "vector_source" ||
           dynamic_cast<const adjustable*>(before.back().get()) != nullptr;
}

void announce_sender(gr::basic_block& sender)
{
    static const std::set<std::string> counts_senders{ "cell_log",
                                                       "cell_table",
                                                       "cell_window" };

    // Each connection will say by itself that it is done.
    const pmt::pmt_t ports = sender.message_ports_out();
    int connections = 0;
    for (std::size_t index = 0; index < pmt::length(ports); ++index)
        for (pmt::pmt_t rest = sender.message_subscribers(pmt::vector_ref(ports, index));
             pmt::is_pair(rest);
             rest = pmt::cdr(rest)) {
            const auto receiver = global_block_registry.block_lookup(pmt::caar(rest));
            const auto name =
                pmt::intern(sender.alias() + ":" + std::to_string(++connections));
            if (counts_senders.count(receiver->name()) > 0)
                receiver->post(pmt::intern("system"),
                               pmt::cons(pmt::intern("sender"), name));
        }
}

void add_command_port(gr::block& block, adjustable& settings, gr::logger& log)
{
    const pmt::pmt_t port = pmt::intern("command");
    block.message_port_register_in(port);
    block.set_msg_handler(port, [&settings, &log](const pmt::pmt_t& message) {
        try {
            settings.set(changes_of(message));
        } catch (const std::exception& error) {
            log.error("ignored a command: {:s}", error.what());
        }
    });
}

gr::basic_block_sptr wrap_outputs(const gr::basic_block_sptr& stage)
{
    const auto wrapper = gr::make_hier_block2(
        stage->name(),
        stage->input_signature(),
        gr::io_signature::makev(2, 2, stage->output_signature()->sizeof_stream_items()));
    wrapper->connect(wrapper, 0, stage, 0);
    wrapper->connect(stage, 0, gnuradio::make_block_sptr<unused_output>(), 0);
    for (const int port : { 0, 1 })
        wrapper->connect(stage, port, wrapper, port);
    wrapper->message_port_register_hier_out(cells_port());
    wrapper->msg_connect(stage, cells_port(), wrapper, cells_port());
    wrapper->message_port_register_out(cells_port()); // only so that it is listed
    return wrapper;
}

} // namespace gr::cellsync
