// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/adjustable.h>

#include <gnuradio/sync_block.h>

namespace gr::cellsync {

struct source_setup;

/// A transmitter is an endless source at any sample rate, and is not throttled. What lies
/// outside the sampled band is filtered away. Its frames keep their timing when a
/// parameter changes.
///
/// @outputs complex
/// @param sample_rate Sample rate: Of the output. {1e3..250e6, shown}
/// @param id Cell id: The identity that the synchronisation signals carry. {0.., shown}
/// @param sfn First frame number: Of the frame that begins at `frame_start`. {0..}
/// @param load Load: The share of the spare resources that carry traffic. {0..1}
/// @param mcc MCC: The operator's country code, as three digits.
/// @param mnc MNC: The operator's network code, as two or three digits.
/// @param area_code Area code: The location or tracking area. {0..}
/// @param cell_identity Cell identity: The number that the cell broadcasts. {0..}
/// @param power_dbfs Power (dBFS): As a search reports it. {-300..300, shown}
/// @param offset_hz Offset (Hz): Where the carrier lies in the output. {shown}
/// @param frame_start Frame start (sample): Where a frame begins. {-1e12..1e12}
/// @param seed Seed: Of all that is random. {0..}
class CELLSYNC_API source_block : public gr::sync_block, public adjustable
{
public:
    using setup_function = source_setup (*)(const arguments&);

    source_block(const std::string& name, const arguments& given, setup_function setup);
    ~source_block() override;

    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;

private:
    void check(const arguments& given) const override;

    class runner;
    setup_function d_setup;
    std::unique_ptr<runner> d_runner;
};

} // namespace gr::cellsync
