// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

/// The scheduler does not tell a block that its input has ended, and what it publishes
/// from stop() may be lost. So these blocks leave one sample unread until the block
/// before them is done, which gives them a last call that they know to be the last.
namespace gr::cellsync {

/// For forecast().
inline int items_required(const gr::block& block, int wanted)
{
    return std::max(wanted, block.detail()->input(0)->done() ? 1 : 2);
}

struct input_share {
    int count;
    bool is_last;
};

/// How many of the `offered` items to take.
inline input_share items_to_take(const gr::block& block, int offered)
{
    const auto input = block.detail()->input(0);
    const gr::thread::scoped_lock lock(*input->mutex());
    if (input->items_available() > offered)
        return { offered, false };
    return input->done() ? input_share{ offered, true }
                         : input_share{ offered - 1, false };
}

/// Runs the body of a work(). An exception from there would hang the flowgraph, so it is
/// logged and ends the block.
template <class Body>
int guarded_work(gr::logger& log, const Body& body)
{
    try {
        return body();
    } catch (const std::exception& error) {
        log.error("{:s}", error.what());
        return gr::block::WORK_DONE;
    }
}

} // namespace gr::cellsync
