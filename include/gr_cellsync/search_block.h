// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/adjustable.h>
#include <gr_cellsync/block_defaults.h>
#include <gr_cellsync/search.h>

#include <gnuradio/sync_block.h>

namespace gr::cellsync {

/// A whole searcher is a sink for samples at any rate. Each sighting sends its cell, as
/// it then stands, from the port `cells`. It obeys the tags `rx_freq`, `rx_rate` and
/// `rx_time`. The port `command` takes a dictionary or a pair of parameters, or a radio's
/// own command with `freq` or `rate`.
///
/// @inputs complex command?
/// @outputs cells? series?
/// @param sample_rate Sample rate: Of the input. {1e3..250e6, shown}
/// @param center_hz Centre frequency (Hz): What the input is tuned to, or None. With it,
///        cells get a band and a channel. {0..100e9, shown}
/// @param max_offset_hz Max offset (Hz): How far from the centre a carrier may lie, or
///        None for anywhere. The work grows with it. {0.., shown}
/// @param max_clock_ppm Max clock error (ppm): The largest error of the sample clock to
///        follow. {0..1000}
/// @param neighbours Only these ids: The cells to report; empty for all. {0..}
/// @param threads Threads: The results are the same for any number. {1..256}
/// @param revisit_s Revisit (s): Looks for new cells everywhere once in this time, and
///        where the spectrum changes; else it only follows those that it knows. With
///        None, a recording is searched in full, and a radio as often as the processor
///        allows. {0..}
/// @param ppm Crystal error (ppm): If it is known to 2 ppm, which saves work; else None.
///        {-1000..1000}
/// @param settle_s Settling time (s): How late the radio's samples may be. That much is
///        not searched after a retune, nor is what the flowgraph holds. {0..60}
/// @param series_s Series (s): Sends a row for each cell in each such interval from the
///        port `series`; None for no series. {0..}
/// @param utc Start time: When a recording begins, in ISO 8601. A radio's is known.
/// @param gps Position: A GPX or NMEA file, gpsd, gpsd:PORT, or LATITUDE,LONGITUDE.
/// @param known Known cells: An earlier log. A cell that is new or changed then says so.
class CELLSYNC_API search_block : public gr::sync_block, public adjustable
{
public:
    using setup_function = std::function<search_options(const arguments&)>;

    search_block(const std::string& name, const arguments& given, setup_function setup);
    search_block(const std::string& name, const search_options& options);
    ~search_block() override;

    /// The cells so far, strongest first; final once the flowgraph has stopped.
    std::vector<cell> cells() const;

    /// Lines on the input, what was searched, and what came closest to being a cell.
    std::vector<std::string> diagnosis() const;

    /// The share of the input in which it has looked for new cells, from 0 to 1.
    double share_searched() const;

    /// For a radio that is retuned without a tag.
    void set_center_hz(std::optional<double> center_hz);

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
};

} // namespace gr::cellsync
