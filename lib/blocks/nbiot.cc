// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/setup.h"
#include "standards/nbiot/npbch/npbch_decoder.h"
#include "standards/nbiot/npss/npss_correlator.h"
#include "standards/nbiot/nsss/nsss_detector.h"
#include "standards/nbiot/sib1/sib1_decoder.h"

namespace gr::cellsync {

static void exchange(tag_keys& /*keys*/, nbiot::frame_timing& /*found*/) {}

static void exchange(tag_keys& keys, nbiot::found_cell& found)
{
    keys("code", found.id);
    keys("state", found.frame);
}

static void exchange(tag_keys& keys, nbiot::confirmed_cell& found)
{
    exchange(keys, static_cast<nbiot::found_cell&>(found));
    keys("sib1_schedule", found.sib1.schedule);
    keys("crs_ports", found.sib1.crs_ports);
}

namespace setups {

stage_setup nbiot_npss_correlator(const arguments& given)
{
    const nbiot::npss_correlator::config settings{ given.real("max_offset_hz"),
                                                   given.real("max_clock_ppm"),
                                                   given.real(
                                                       "false_alarm_probability") };
    stage_setup setup = stage_of<nbiot::npss_correlator>("nbiot", settings);
    setup.sync_signal = [](int /*code*/) { return nbiot::npss_waveform(); };
    return setup;
}

stage_setup nbiot_nsss_detector(const arguments& given)
{
    const nbiot::nsss_detector::config settings{ given.real("false_alarm_probability") };
    return stage_of<nbiot::nsss_detector>("nbiot", settings);
}

stage_setup nbiot_npbch_decoder(const arguments& given)
{
    const nbiot::npbch_decoder::config settings{ given.real("false_alarm_probability") };
    return stage_of<nbiot::npbch_decoder>("nbiot", settings);
}

stage_setup nbiot_sib1_decoder(const arguments& given)
{
    const nbiot::sib1_decoder::config settings{ given.real("combine_s") };
    return stage_of<nbiot::sib1_decoder>("nbiot", settings);
}

search_options nbiot_cell_search(const arguments& given)
{
    return search_of("nbiot", given);
}

source_setup nbiot_source(const arguments& given) { return cell_of("nbiot", given); }

} // namespace setups

} // namespace gr::cellsync
