// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/finding_tags.h"

namespace gr::cellsync {

namespace {

void exchange(tag_keys& keys, sighting& latest)
{
    keys("dwell_begin", latest.seen.begin);
    keys("dwell_end", latest.seen.end);
    keys("position", latest.found.position);
    keys("offset_hz", latest.found.offset_hz);
    keys("clock_ppm", latest.found.clock_ppm);
    keys("clock_error_ppm", latest.found.clock_error_ppm);
    keys("score", latest.found.score);
    keys("firm", latest.found.firm);
    keys("conjugated", latest.found.conjugated);
    keys("timing_jumps", latest.found.timing_jumps);
    keys("lasts_dwell", latest.found.lasts_dwell);
    keys("tilt_db", latest.found.tilt_db);
    keys("tilt_reach_hz", latest.found.tilt_reach_hz);
    keys("record", latest.found.record);
}

} // namespace

pmt::pmt_t common_tag(const sighting& latest)
{
    tag_keys keys(pmt::make_dict(), tag_keys::direction::writing);
    sighting copy = latest;
    exchange(keys, copy);
    int zero = 0;
    for (const char* key : { "code", "layout", "state" })
        keys(key, zero);
    std::vector<sample> none;
    keys("values", none);
    return keys.dictionary();
}

sighting sighting_of_tag(const pmt::pmt_t& tag)
{
    if (!pmt::is_dict(tag))
        throw pmt::wrong_type("a dictionary is needed", tag);
    tag_keys keys(tag, tag_keys::direction::reading);
    sighting latest;
    exchange(keys, latest);
    return latest;
}

} // namespace gr::cellsync
