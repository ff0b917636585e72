// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/ofdm_tags.h"
#include "blocks/setup.h"
#include "standards/lte/pbch/pbch_decoder.h"
#include "standards/lte/pilots/pilot_verifier.h"
#include "standards/lte/sib1/decoder.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, lte::found_cell& found)
{
    keys("code", found.pci);
    int layout = found.layout.index();
    keys("layout", layout);
    found.layout = lte::frame_layout::from_index(layout);
}

namespace setups {

stage_setup lte_pilot_verifier(const arguments& given)
{
    const lte::pilot_verifier::config settings{ given.real("false_alarm_probability") };
    return stage_of<lte::pilot_verifier>("lte", settings);
}

stage_setup lte_pbch_decoder(const arguments& given)
{
    const lte::pbch_decoder::config settings{ given.real("false_alarm_probability"),
                                              given.real("repeat_s") };
    return stage_of<lte::pbch_decoder>("lte", settings);
}

stage_setup lte_sib1_decoder(const arguments& given)
{
    const lte::sib1_decoder::config settings{ given.real("retry_s") };
    stage_setup setup = stage_of<lte::sib1_decoder>("lte", settings);
    setup.needs_wide_input = true;
    return setup;
}

search_options lte_cell_search(const arguments& given) { return search_of("lte", given); }

source_setup lte_source(const arguments& given) { return cell_of("lte", given); }

} // namespace setups

} // namespace gr::cellsync
