// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/setup.h"
#include "dsp/kernels.h"
#include "standards/gsm/bcch/bcch_decoder.h"
#include "standards/gsm/fcch/fcch_detector.h"
#include "standards/gsm/sch/sch_decoder.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, gsm::sync_candidate& found)
{
    keys("has_tone", found.has_tone);
}

static void exchange(tag_keys& keys, gsm::found_cell& found)
{
    keys("code", found.bsic);
    keys("frame_number", found.frame_number);
}

namespace setups {

stage_setup gsm_fcch_detector(const arguments& given)
{
    const gsm::fcch_detector::config settings{ given.real("max_offset_hz"),
                                               given.real("false_alarm_probability") };
    stage_setup setup = stage_of<gsm::fcch_detector>("gsm", settings);
    setup.sync_signal = [](int /*code*/) {
        buffer<sample> tone(dsp::round_to_int(gsm::burst_bits * gsm::samples_per_bit));
        dsp::phase_ramp(0, gsm::tone_hz / gsm::rate_hz, tone);
        return tone;
    };
    return setup;
}

stage_setup gsm_sch_decoder(const arguments& given)
{
    const gsm::sch_decoder::config settings{ given.real("max_clock_ppm"),
                                             given.real("false_alarm_probability") };
    return stage_of<gsm::sch_decoder>("gsm", settings);
}

stage_setup gsm_bcch_decoder(const arguments& given)
{
    const gsm::bcch_decoder::config settings{ given.get<bool>("combine_repeats") };
    return stage_of<gsm::bcch_decoder>("gsm", settings);
}

search_options gsm_cell_search(const arguments& given) { return search_of("gsm", given); }

source_setup gsm_source(const arguments& given) { return cell_of("gsm", given); }

} // namespace setups

} // namespace gr::cellsync
