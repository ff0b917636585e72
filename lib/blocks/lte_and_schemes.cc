// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/ofdm_tags.h"
#include "blocks/setup.h"
#include "phy/ofdm/pss/pss_correlator.h"
#include "phy/ofdm/sss/pair_detector.h"
#include "standards/lte/sync_signals.h"
#include "standards/schemes/definition/scheme_file.h"
#include "standards/schemes/signals/sync_signals.h"

// The two stages that LTE and the OFDM schemes share.
namespace gr::cellsync {

namespace {

const char* standard_of(const std::string& scheme)
{
    return scheme.empty() ? "lte" : "ofdm";
}

ofdm::sync_format format_of(const std::string& scheme)
{
    return scheme.empty() ? lte::sync_signals()
                          : schemes::make_sync_format(schemes::load_scheme(scheme));
}

} // namespace

namespace setups {

stage_setup pss_correlator(const arguments& given)
{
    const std::string scheme = given.text("scheme");
    const ofdm::sync_format format = format_of(scheme);
    const ofdm::pss_correlator::config settings{ given.real("max_offset_hz"),
                                                 given.real("max_clock_ppm"),
                                                 given.real("false_alarm_probability") };
    stage_setup setup =
        stage_of<ofdm::pss_correlator>(standard_of(scheme), format, settings);
    setup.sync_signal = [format](int code) { return format.primary_waveform(code); };
    return setup;
}

stage_setup ssch_pair_detector(const arguments& given)
{
    const std::string scheme = given.text("scheme");
    const ofdm::pair_detector::config settings{ given.real("false_alarm_probability") };
    return stage_of<ofdm::pair_detector>(
        standard_of(scheme), format_of(scheme), settings);
}

} // namespace setups

} // namespace gr::cellsync
