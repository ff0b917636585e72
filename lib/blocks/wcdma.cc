// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/setup.h"
#include "standards/wcdma/bch/bch_decoder.h"
#include "standards/wcdma/code_group/ssc_decoder.h"
#include "standards/wcdma/scrambling_code/scrambling_correlator.h"
#include "standards/wcdma/slot_timing/hgc_correlator.h"
#include "standards/wcdma/sync_codes.h"
#include "support/limits.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, wcdma::slot_timing& found)
{
    keys("state", found.firm_after_frames);
}

static void exchange(tag_keys& keys, wcdma::frame_timing& found)
{
    keys("code", found.group);
}

static void exchange(tag_keys& keys, wcdma::found_cell& found)
{
    keys("code", found.scrambling_code);
    keys("layout", found.antennas);
    std::vector<sample> delays(found.finger_delays.begin(), found.finger_delays.end());
    keys("values", delays);
    found.finger_delays.clear();
    for (const sample delay : delays)
        found.finger_delays.push_back(dsp::round_to_int(delay.real()));
}

namespace setups {

stage_setup wcdma_hgc_correlator(const arguments& given)
{
    wcdma::hgc_correlator::config settings;
    given.read("max_offset_hz", settings.max_offset_hz);
    given.read("max_clock_ppm", settings.max_clock_ppm);
    given.read("false_alarm_probability", settings.false_alarm_probability);
    given.read("frames", settings.frames);
    given.read("max_peaks", settings.max_peaks);
    given.read("mask_chips", settings.mask_chips);
    const double mask_clock_ppm = require_range("mask_clock_ppm",
                                                given.real("mask_clock_ppm"),
                                                -widest_clock_ppm,
                                                widest_clock_ppm);
    for (const double position : given.get<std::vector<double>>("mask"))
        settings.excluded.push_back({ 0, position, mask_clock_ppm, true });

    stage_setup setup = stage_of<wcdma::hgc_correlator>("wcdma", settings);
    setup.sync_signal = [](int /*code*/) {
        return at_two_samples_per_chip(wcdma::primary_sync_code());
    };
    return setup;
}

stage_setup wcdma_ssc_decoder(const arguments& given)
{
    const wcdma::ssc_decoder::config settings{ given.real("false_alarm_probability"),
                                               given.real("tentative_probability"),
                                               given.integer("votes") };
    return stage_of<wcdma::ssc_decoder>("wcdma", settings);
}

stage_setup wcdma_scrambling_correlator(const arguments& given)
{
    wcdma::scrambling_correlator::config settings{
        given.real("false_alarm_probability"),
        {},
        given.get<std::vector<int>>("rejected"),
        given.get<std::vector<int>>("neighbours")
    };
    given.read("frames", settings.bank.frames);
    given.read("votes", settings.bank.votes);
    return stage_of<wcdma::scrambling_correlator>("wcdma", settings);
}

stage_setup wcdma_bch_decoder(const arguments& given)
{
    const wcdma::bch_decoder::config settings{ given.integer("fingers") };
    return stage_of<wcdma::bch_decoder>("wcdma", settings);
}

search_options wcdma_cell_search(const arguments& given)
{
    return search_of("wcdma", given);
}

source_setup wcdma_source(const arguments& given) { return cell_of("wcdma", given); }

} // namespace setups

} // namespace gr::cellsync
