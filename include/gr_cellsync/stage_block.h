// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>
#include <gr_cellsync/cell.h>

#include <gnuradio/sync_block.h>

namespace gr::cellsync {

struct stage_setup;

/// What every stage of a search is as a block.
///
/// It passes its input to output 0 and tags the last sample of each dwell with its
/// findings. The next stage tests them on samples that it has kept. Output 1 repeats the
/// stage's metric, for a plot. Both outputs are optional. Confirmed cells leave on the
/// port `cells`.
class CELLSYNC_API stage_block : public gr::sync_block
{
public:
    explicit stage_block(stage_setup setup);
    ~stage_block() override;

    /// The confirmed cells so far, strongest first.
    std::vector<cell> cells() const;

    void forecast(int noutput_items, gr_vector_int& required) override;
    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;

private:
    class runner;
    std::unique_ptr<runner> d_runner;
};

} // namespace gr::cellsync
