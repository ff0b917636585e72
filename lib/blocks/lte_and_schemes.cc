// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/pss_correlator.h>
#include <gr_cellsync/ssch_pair_detector.h>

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

pss_correlator::sptr pss_correlator::make(double max_offset_hz,
                                          double max_clock_ppm,
                                          double false_alarm_probability,
                                          const std::string& scheme)
{
    const ofdm::pss_correlator::config settings{ max_offset_hz,
                                                 max_clock_ppm,
                                                 false_alarm_probability };
    return make_stage_block<pss_correlator>(
        { "pss_correlator",
          standard_of(scheme),
          with_tags<ofdm::pss_correlator>(format_of(scheme), settings),
          scheme });
}

ssch_pair_detector::sptr ssch_pair_detector::make(double false_alarm_probability,
                                                  const std::string& scheme)
{
    const ofdm::pair_detector::config settings{ false_alarm_probability };
    return make_stage_block<ssch_pair_detector>(
        { "ssch_pair_detector",
          standard_of(scheme),
          with_tags<ofdm::pair_detector>(format_of(scheme), settings),
          scheme });
}

} // namespace gr::cellsync
