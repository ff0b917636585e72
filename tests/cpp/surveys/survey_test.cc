// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gr_cellsync/survey.h>

#include <malloc.h>

namespace gr::cellsync::testing {

TEST(survey_an_hour_of_series_keeps_flat_memory)
{
    constexpr double dwell_s = 0.08;
    constexpr int dwells_per_minute = 750;
    int rows = 0;
    survey surveyor({ 1.0, "", "52,13", "" },
                    [&](const std::vector<cell>& ended) { rows += length(ended); });
    cell sighting;
    sighting.standard = "lte";
    std::size_t early_bytes = 0;
    for (int dwell = 0; dwell < 60 * dwells_per_minute; ++dwell) {
        sighting.first_seen_s = dwell * dwell_s;
        sighting.last_seen_s = sighting.first_seen_s + dwell_s;
        surveyor.mark(sighting.first_seen_s, { 1.7e9 + sighting.first_seen_s, {}, {} });
        surveyor.advance(sighting.last_seen_s);
        for (sighting.id = 0; sighting.id < 2; ++sighting.id)
            surveyor.hear(sighting);
        surveyor.settle(sighting.last_seen_s);
        if (dwell == 2 * dwells_per_minute)
            early_bytes = ::mallinfo2().uordblks;
    }
    CHECK_EQUAL(2 * 3600, rows);
    CHECK(::mallinfo2().uordblks < early_bytes + 65536);
}

} // namespace gr::cellsync::testing
