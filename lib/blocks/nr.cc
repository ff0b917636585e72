// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/setup.h"
#include "standards/nr/pbch/pbch_decoder.h"
#include "standards/nr/pss/pss_correlator.h"
#include "standards/nr/sib1/sib1_decoder.h"
#include "standards/nr/sss/sss_detector.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, nr::block_candidate& found)
{
    keys("code", found.code);
    keys("repeats", found.repeats);
}

static void exchange(tag_keys& keys, nr::found_cell& found)
{
    keys("code", found.pci);
    std::int64_t payload = found.fields.payload;
    keys("payload", payload);
    found.fields.payload = static_cast<std::uint32_t>(payload);
    keys("rotation_hz", found.rotation_hz);
    keys("other_case_shift", found.other_case_shift);
}

namespace {

/// `settings` are those of the stage's config after the spacing.
template <class Stage, class... Settings>
stage_setup nr_stage(const arguments& given, Settings... settings)
{
    const int scs_khz = nr::numerology(given.integer("scs_khz")).scs_khz();
    return stage_of<Stage>("nr:" + std::to_string(scs_khz),
                           typename Stage::config{ scs_khz, settings... });
}

} // namespace

namespace setups {

stage_setup nr_pss_correlator(const arguments& given)
{
    stage_setup setup =
        nr_stage<nr::pss_correlator>(given,
                                     given.real("max_offset_hz"),
                                     given.real("max_clock_ppm"),
                                     given.real("false_alarm_probability"),
                                     given.real("weak_search_s"));
    setup.sync_signal = [](int code) { return nr::pss_waveform(code, nr::fft_size); };
    return setup;
}

stage_setup nr_sss_detector(const arguments& given)
{
    return nr_stage<nr::sss_detector>(given, given.real("false_alarm_probability"));
}

stage_setup nr_pbch_decoder(const arguments& given)
{
    stage_setup setup = nr_stage<nr::pbch_decoder>(
        given, given.real("max_clock_ppm"), given.real("false_alarm_probability"));
    setup.needs_wide_input = true;
    return setup;
}

stage_setup nr_sib1_decoder(const arguments& given)
{
    stage_setup setup = nr_stage<nr::sib1_decoder>(given, given.real("retry_s"));
    setup.needs_wide_input = true;
    return setup;
}

search_options nr_cell_search(const arguments& given) { return search_of("nr", given); }

source_setup nr_source(const arguments& given)
{
    source_setup setup = cell_of("nr", given);
    if (auto& beams = setup.sent.cells.front().record.beams; beams && beams->empty())
        beams.reset();
    return setup;
}

} // namespace setups

} // namespace gr::cellsync
