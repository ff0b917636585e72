// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/ofdm_tags.h"
#include "blocks/setup.h"
#include "standards/schemes/codes/code_detector.h"
#include "standards/schemes/definition/scheme_file.h"
#include "standards/schemes/pilots/pilot_verifier.h"
#include "standards/schemes/timing_correlator.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, schemes::found_cell& found)
{
    keys("code", found.id);
    keys("layout", found.prefix_index);
}

namespace {

template <class Stage>
stage_setup scheme_stage(const arguments& given)
{
    const typename Stage::config settings{ given.real("false_alarm_probability") };
    return stage_of<Stage>("ofdm",
                           schemes::load_scheme(given.text("scheme")),
                           stage_options_of(given),
                           settings);
}

} // namespace

namespace setups {

stage_setup gcl_timing_correlator(const arguments& given)
{
    stage_setup setup = scheme_stage<schemes::timing_correlator>(given);
    const auto made = setup.make_stage();
    const auto& correlator = static_cast<const schemes::timing_correlator&>(made->work());
    setup.lag = correlator.lag();
    setup.sync_signal = [window = correlator.window()](int /*code*/) {
        return buffer<sample>(window, 1);
    };
    return setup;
}

stage_setup gcl_code_detector(const arguments& given)
{
    return scheme_stage<schemes::code_detector>(given);
}

stage_setup ofdm_pilot_verifier(const arguments& given)
{
    return scheme_stage<schemes::pilot_verifier>(given);
}

search_options ofdm_cell_search(const arguments& given)
{
    return search_of("ofdm", given);
}

source_setup ofdm_source(const arguments& given) { return cell_of("ofdm", given); }

} // namespace setups

} // namespace gr::cellsync
