// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/setup.h"
#include "standards/tdscdma/bch/bch_decoder.h"
#include "standards/tdscdma/codes.h"
#include "standards/tdscdma/dwpts/dwpts_correlator.h"
#include "standards/tdscdma/midamble/midamble_detector.h"
#include "standards/tdscdma/multiframe/multiframe_tracker.h"
#include "standards/tdscdma/multiframe/phase_extractor.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, tdscdma::dwpts_peak& found)
{
    keys("code", found.group);
}

static void exchange(tag_keys& keys, tdscdma::found_cell& found)
{
    using tdscdma::rotation;
    keys("code", found.id);
    int turns_against_midamble = found.sync_rotation == rotation::backward ? 1 : 0;
    keys("layout", turns_against_midamble);
    found.sync_rotation =
        turns_against_midamble == 0 ? rotation::forward : rotation::backward;
}

static void exchange(tag_keys& keys, tdscdma::phased_cell& found)
{
    exchange(keys, static_cast<tdscdma::found_cell&>(found));
    keys("values", found.phases);
}

static void exchange(tag_keys& keys, tdscdma::tracked_cell& found)
{
    exchange(keys, static_cast<tdscdma::phased_cell&>(found));
    keys("state", found.last_state);
}

namespace setups {

stage_setup tdscdma_dwpts_correlator(const arguments& given)
{
    const tdscdma::dwpts_correlator::config settings{ given.real("max_offset_hz"),
                                                      given.real("max_clock_ppm"),
                                                      given.real(
                                                          "false_alarm_probability"),
                                                      given.real("effort") };
    stage_setup setup = stage_of<tdscdma::dwpts_correlator>("tdscdma", settings);
    setup.sync_signal = [](int group) {
        return at_two_samples_per_chip(tdscdma::sync_dl(group));
    };
    return setup;
}

stage_setup tdscdma_midamble_detector(const arguments& given)
{
    const tdscdma::midamble_detector::config settings{ given.real(
        "false_alarm_probability") };
    return stage_of<tdscdma::midamble_detector>("tdscdma", settings);
}

stage_setup tdscdma_phase_extractor(const arguments& given)
{
    const tdscdma::phase_extractor::config settings{ given.text("paths") };
    return stage_of<tdscdma::phase_extractor>("tdscdma", settings);
}

stage_setup tdscdma_multiframe_tracker(const arguments& given)
{
    const tdscdma::multiframe_tracker::config settings{ given.integer("subframes"),
                                                        given.real("error_probability") };
    return stage_of<tdscdma::multiframe_tracker>("tdscdma", settings);
}

stage_setup tdscdma_bch_decoder(const arguments& given)
{
    const tdscdma::bch_decoder::config settings{ given.real("false_alarm_probability") };
    return stage_of<tdscdma::bch_decoder>("tdscdma", settings);
}

search_options tdscdma_cell_search(const arguments& given)
{
    return search_of("tdscdma", given);
}

source_setup tdscdma_source(const arguments& given) { return cell_of("tdscdma", given); }

} // namespace setups

} // namespace gr::cellsync
