// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/radio_tags.h"

#include <gnuradio/block_detail.h>

namespace gr::cellsync {

radio_tags::news radio_tags::read(gr::block& block,
                                  gr::logger& log,
                                  std::size_t offered,
                                  double sample_rate)
{
    const std::uint64_t first = block.nitems_read(0);
    news told{ offered };
    block.detail()->get_tags_in_range(
        d_tags, 0, first, first + offered, block.unique_id());
    for (const gr::tag_t& tag : d_tags)
        try {
            if (tag.offset == first)
                obey(tag, sample_rate, told);
            else
                told.count = std::min<std::size_t>(told.count, tag.offset - first);
        } catch (const std::logic_error& error) {
            log.warn(
                "ignored a tag {:s}: {:s}", pmt::write_string(tag.key), error.what());
        }
    if (told.center_hz) {
        // Without a clock, gr-soapy marks an overflow only by repeating its tags.
        if (!d_time_s && told.center_hz == d_center_hz)
            told.lost_s = 0;
        d_center_hz = told.center_hz;
    }
    if (d_time_s)
        *d_time_s +=
            static_cast<long double>(told.count) / told.sample_rate.value_or(sample_rate);
    return told;
}

void radio_tags::obey(const gr::tag_t& tag, double sample_rate, news& told)
{
    const std::string key = pmt::is_symbol(tag.key) ? pmt::symbol_to_string(tag.key) : "";
    if (key == "rx_freq") {
        told.center_hz = pmt::to_double(tag.value);
    } else if (key == "rx_rate") {
        told.sample_rate = pmt::to_double(tag.value);
    } else if (key == "rx_time") {
        const long double now_s =
            static_cast<long double>(pmt::to_uint64(pmt::tuple_ref(tag.value, 0))) +
            pmt::to_double(pmt::tuple_ref(tag.value, 1));
        const auto jump_s = static_cast<double>(now_s - d_time_s.value_or(now_s));
        if (std::abs(jump_s) * sample_rate > 0.5)
            told.lost_s = std::max(0.0, jump_s);
        d_time_s = now_s;
        told.time_s = static_cast<double>(now_s);
    }
}

} // namespace gr::cellsync
