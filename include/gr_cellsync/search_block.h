// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/search.h>

#include <gnuradio/sync_block.h>

namespace gr::cellsync {

/// What every whole searcher is as a block: a sink for samples at any rate.
///
/// Each sighting sends its cell, as it then stands, from the port `cells`. The tags
/// `rx_freq` and `rx_rate` replace the centre frequency and the sample rate, and a jump
/// in `rx_time` is taken as a gap.
class CELLSYNC_API search_block : public gr::sync_block
{
public:
    search_block(const std::string& name, const search_options& options);
    ~search_block() override;

    /// The cells so far, strongest first; final once the flowgraph has stopped.
    std::vector<cell> cells() const;

    /// Lines on the input, what was searched, and what came closest to being a cell.
    std::vector<std::string> diagnosis() const;

    /// For a radio that is retuned without a tag.
    void set_center_hz(std::optional<double> center_hz);

    void forecast(int noutput_items, gr_vector_int& required) override;
    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;
    bool start() override;
    bool stop() override;

private:
    class runner;
    std::unique_ptr<runner> d_runner;
};

} // namespace gr::cellsync
