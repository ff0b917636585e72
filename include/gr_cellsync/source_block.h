// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>

#include <gnuradio/sync_block.h>

namespace gr::cellsync {

class scene_renderer;

/// What every transmitter is as a block: an endless source, unthrottled.
class CELLSYNC_API source_block : public gr::sync_block
{
public:
    source_block(const std::string& name, std::unique_ptr<scene_renderer> renderer);
    ~source_block() override;

    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;

private:
    std::unique_ptr<scene_renderer> d_renderer;
};

} // namespace gr::cellsync
