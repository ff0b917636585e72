// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/channel_plan.h"
#include "search/cells/drift_votes.h"
#include "standards/list.h"
#include "testing.h"

namespace gr::cellsync::testing {

TEST(search_overlapping_bands_go_by_use_and_country)
{
    const auto band_in =
        [](const char* country, const char* name, double hz, const char* duplex = "FDD") {
            cell record;
            record.duplex = duplex;
            settle_channel(find_standard(name), hz, { { 0, 1 } }, record, country);
            return record.band.value();
        };
    CHECK_EQUAL(39, band_in("", "lte", 1890e6, "TDD"));
    CHECK_EQUAL(39, band_in("", "lte", 1915e6, "TDD"));
    CHECK_EQUAL(66, band_in("", "lte", 2175e6));
    CHECK_EQUAL(28, band_in("", "lte", 763e6));
    CHECK_EQUAL(32, band_in("", "lte", 1480e6));
    CHECK_EQUAL(1, band_in("", "wcdma", 2132.6e6));
    CHECK_EQUAL(1, band_in("724", "wcdma", 2132.6e6));
    CHECK_EQUAL(4, band_in("310", "wcdma", 2132.6e6));
    CHECK_EQUAL(19, band_in("440", "wcdma", 882.6e6));
    CHECK_EQUAL(20, band_in("262", "lte", 796e6));
    CHECK_EQUAL(28, band_in("505", "lte", 796e6));
    CHECK_EQUAL(48, band_in("311", "lte", 3580e6, "TDD"));
}

TEST(search_a_drift_that_most_dwells_contradict_is_left_out)
{
    drift_votes votes;
    votes.add({ 70, 0.05 });
    votes.add({ 20, 1 });
    CHECK(!votes.result());
    votes.add({ 21, 1 });
    CHECK_NEAR(20.5, votes.result().value().ppm, 1e-9);
}

TEST(search_drifts_that_scatter_have_a_larger_error)
{
    drift_votes votes;
    votes.add({ 20, 1 });
    votes.add({ 28, 1 });
    CHECK_NEAR(4, votes.result().value().error_ppm, 1e-9);
}

} // namespace gr::cellsync::testing
