// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/adjustable.h>

#include <gnuradio/block.h>

/// How a block deals with the others of its flowgraph.
namespace gr::cellsync {

/// The blocks that its samples come through, nearest first. For a running flowgraph.
std::vector<gr::block_sptr> upstream_of(const gr::block& block);

/// The seconds of samples that wait in the buffers before it.
double queued_s(const gr::block& block, double sample_rate);

/// Whether they come from a source that is tuned by messages, as gr-soapy's and gr-uhd's.
bool is_behind_radio(const gr::block& block);

/// Whether they come from a vector or a transmitter, as fast as they are taken.
bool is_behind_recording(const gr::block& block);

/// A block without streams ends when the first of those that send to it does. So each
/// sender of cells calls this in start(), and our receivers wait for them all.
void announce_sender(gr::basic_block& sender);

/// Adds the port `command`, whose messages set parameters.
void add_command_port(gr::block& block, adjustable& settings, gr::logger& log);

/// A block with the ports of `stage`, whose output 0 needs no connection when 1 has one.
gr::basic_block_sptr wrap_outputs(const gr::basic_block_sptr& stage);

} // namespace gr::cellsync
