// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/adjustable.h>
#include <gr_cellsync/cell.h>

#include <gnuradio/sync_block.h>

namespace gr::cellsync {

struct stage_setup;

/// A stage passes its input on, and tags the last sample of each dwell with what it found
/// there. The next stage tests that on samples which it has kept. A front_end opens the
/// chain. Each output is optional.
///
/// @inputs complex
/// @outputs out:complex? metric:float?
/// @param max_offset_hz Max offset (Hz): How far from 0 a carrier may lie. {0.., shown}
/// @param max_clock_ppm Max clock error (ppm): The largest error of the sample clock to
///        follow. {0..1000}
/// @param false_alarm_probability False-alarm probability: That noise passes.
///        {1e-30..0.5}
/// @param scheme Scheme: A preset's name (`cellsync schemes` lists them), a JSON file, or
///        the JSON itself.
/// @param neighbours Only these ids: The cells to look for; empty for all. {0..}
class CELLSYNC_API stage_block : public gr::sync_block, public adjustable
{
public:
    using setup_function = stage_setup (*)(const arguments&);

    stage_block(const std::string& name, const arguments& given, setup_function setup);
    ~stage_block() override;

    /// The confirmed cells so far, strongest first.
    std::vector<cell> cells() const;

    /// The samples by which a correlator's metric lags its input; 0 for another stage.
    int metric_delay() const;

    /// What to connect in the block's place when the metric may be used alone, which GNU
    /// Radio does not allow of a plain block. Python always connects this.
    gr::basic_block_sptr with_optional_outputs();

    void forecast(int noutput_items, gr_vector_int& required) override;
    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;
    bool start() override;
    bool stop() override;

private:
    void check(const arguments& given) const override;

    class runner;
    setup_function d_setup;
    std::unique_ptr<runner> d_runner;
    std::weak_ptr<gr::basic_block> d_wrapper;
};

} // namespace gr::cellsync
