// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <optional>

namespace gr::cellsync {

/// Reads what radios say in tags on a block's input: `rx_freq`, `rx_rate` and `rx_time`.
class radio_tags
{
public:
    struct news {
        std::size_t count; ///< of the samples before the next tag
        std::optional<double> center_hz = {};
        std::optional<double> sample_rate = {};
        /// Set after a gap; 0 if its length is not known.
        std::optional<double> lost_s = {};
        std::optional<double> time_s = {};
    };

    /// What the first of `offered` samples is tagged with. The block must then take
    /// `count` of them. A tag of the wrong type is logged and ignored.
    news read(gr::block& block, gr::logger& log, std::size_t offered, double sample_rate);

private:
    void obey(const gr::tag_t& tag, double sample_rate, news& told);

    std::vector<gr::tag_t> d_tags;
    std::optional<double> d_center_hz;
    std::optional<long double> d_time_s; ///< of the next sample; it may count from 1970
};

} // namespace gr::cellsync
