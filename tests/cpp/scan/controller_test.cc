// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/controller.h"
#include "support/text.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

using state = controller::state;

struct planted {
    int id;
    double frequency_hz;
    const char* mnc = "01";
    int hidden_by = -1; ///< it is heard only while the cell of that id is excluded
};

/// Plays the radio and the searcher for a controller, without any samples.
struct rehearsal {
    rehearsal(const scan_options& options,
              std::vector<planted> cells,
              double clock_ppm = 0)
        : control(options), air(std::move(cells)), ppm(clock_ppm)
    {
    }

    bool hears(const planted& each) const
    {
        const visit& here = control.current();
        const double seen_hz = each.frequency_hz / (1 + 1e-6 * ppm);
        const bool is_uncovered =
            each.hidden_by < 0 ||
            std::any_of(
                here.rejected.begin(), here.rejected.end(), [&](const auto& other) {
                    return other.record.id == each.hidden_by;
                });
        return is_uncovered && std::abs(ppm) <= here.search.max_clock_ppm &&
               std::abs(seen_hz - *here.search.center_hz) <=
                   here.search.max_offset_hz.value_or(1e6);
    }

    void search_once()
    {
        visits.push_back(control.current());
        const auto unheard = std::stable_partition(
            air.begin(), air.end(), [&](const planted& each) { return !hears(each); });
        for (auto each = unheard; each != air.end(); ++each) {
            cell record;
            record.standard = "lte";
            record.id = each->id;
            record.status = "decoded";
            record.channel = 0;
            record.clock_ppm = ppm;
            record.mcc = "001";
            record.mnc = each->mnc;
            record.area_code = record.cell_identity = 1;
            heard.push_back({ record, each->frequency_hz / (1 + 1e-6 * ppm) });
        }
        air.erase(unheard, air.end());
        control.advance(heard);
    }

    /// The states that it goes through, each with its MHz and rejected ids.
    std::string run()
    {
        std::vector<std::string> trail;
        while (!control.is_over()) {
            CHECK(trail.size() < 1000);
            const visit& here = control.current();
            trail.push_back(state_name(control.now()) +
                            (" " + fixed_text(*here.search.center_hz / 1e6, 2)));
            for (const heard_cell& each : here.rejected)
                trail.back() += " -" + std::to_string(each.record.id);
            search_once();
        }
        trail.emplace_back(state_name(control.now()));
        return join(trail);
    }

    controller control;
    std::vector<planted> air; ///< not heard yet
    double ppm;
    heard_cells heard;
    std::vector<visit> visits;
};

scan_options range(double from_hz, double to_hz, const char* wanted_mnc = nullptr)
{
    scan_options options;
    options.search.sample_rate = 2.4e6;
    options.search.standard = "lte";
    options.from_hz = from_hz;
    options.to_hz = to_hz;
    if (wanted_mnc != nullptr)
        options.wanted = plmn{ "001", wanted_mnc };
    return options;
}

void check_trail(const std::string& expected, rehearsal& scan)
{
    CHECK_EQUAL(expected, scan.run());
}

} // namespace

TEST(search_controller_steps_through_its_table_to_no_service)
{
    scan_options options = range(1000e6, 1000e6);
    options.max_ppm = 600;
    rehearsal scan(options, {});
    check_trail("sweeping 1000.05, sweeping 999.81, sweeping 1000.29, sweeping 999.57, "
                "sweeping 1000.53, no service",
                scan);
    CHECK(!scan.control.lock());
}

TEST(search_controller_locks_at_the_step_that_finds_a_cell)
{
    rehearsal scan(range(1000e6, 1002.3e6), { { 1, 1000.2e6 }, { 2, 1002e6 } }, -300);
    check_trail("sweeping 1000.55, sweeping 1001.75, "  // at 0 ppm
                "sweeping 1000.31, listening 1000.55, " // at +240 it locks
                "sweeping 1000.85, sweeping 1002.05, listening 1002.35, complete",
                scan);
    CHECK_NEAR(-300, scan.control.lock().value().ppm, 1e-9);
}

TEST(search_controller_reuses_and_tracks_the_locked_error)
{
    rehearsal scan(range(1000e6, 1003.5e6), { { 1, 1000.2e6 } }, 80);
    scan.search_once();
    scan.search_once();
    CHECK(scan.control.now() == state::sweeping);
    CHECK_NEAR(1001.75e6 / 1.00008, *scan.control.current().search.center_hz, 1);
    CHECK(scan.control.current().search.max_offset_hz <
          scan.visits[0].search.max_offset_hz);

    scan.heard[0].record.clock_ppm = 84; // it has warmed
    scan.search_once();
    CHECK_NEAR(1002.95e6 / 1.000084, *scan.control.current().search.center_hz, 1);
}

TEST(search_controller_sweeps_the_other_carriers_before_it_excludes)
{
    rehearsal scan(
        range(1000e6, 1002.3e6, "02"),
        { { 1, 1000e6 }, { 2, 1002e6 }, { 3, 1002e6, "03", 2 }, { 4, 1002e6, "02", 3 } });
    check_trail(
        "sweeping 1000.55, listening 1000.05, sweeping 1001.75, listening 1002.05, "
        "excluding 1000.05 -1, excluding 1002.05 -2, listening 1002.05, "
        "excluding 1002.05 -2 -3, found",
        scan);
}

TEST(search_controller_has_no_service_when_exclusion_shows_nothing_new)
{
    rehearsal scan(range(1000e6, 1000e6, "02"), { { 1, 1000e6 } });
    check_trail("sweeping 1000.05, listening 1000.05, excluding 1000.05 -1, no service",
                scan);
}

TEST(search_controller_ends_at_the_first_wanted_cell)
{
    rehearsal scan(range(1000e6, 1010e6, "02"),
                   { { 1, 1001.5e6, "02" }, { 2, 1008e6, "02" } });
    check_trail("sweeping 1000.55, sweeping 1001.75, found", scan);
}

TEST(search_controller_covers_every_channel_at_any_rate_and_error)
{
    for (const double rate : { 0.96e6, 1.92e6, 2.4e6, 11.703e6 })
        for (const double ppm : { -119.0, 0.0, 83.0, 350.0 })
            for (int channel = 0; channel <= 30; ++channel) {
                scan_options options = range(2650e6, 2653e6);
                options.search.sample_rate = rate;
                rehearsal scan(
                    options, { { 1, 2651e6 }, { 2, 2650e6 + channel * 1e5 } }, ppm);
                scan.run();
                CHECK(scan.air.empty());
            }
}

TEST(search_controller_finds_the_edge_of_reach_in_few_tries)
{
    controller control(range(800e6, 811.9e6));
    int given_up = 0;
    while (!control.is_over())
        if (control.current().search.center_hz > 801.5e6) {
            control.give_up({});
            ++given_up;
        } else {
            control.advance({});
        }
    CHECK(given_up <= 9 + 4); // one for each group, and a few at the edge
    CHECK_EQUAL(std::size_t{ 1 }, control.unreached().size());
    CHECK_EQUAL(std::string("801.8 MHz to 811.9 MHz"),
                range_text(control.unreached()[0]));
}

TEST(search_scan_plan_raises_the_rate_for_n78_and_takes_under_5_s)
{
    scan_options options;
    options.search.sample_rate = 7.68e6;
    options.max_rate = 61.44e6;
    options.bands = "nr:78,lte:20";
    double total_s = 0;
    for (const carrier_group& group : plan_scan(options).carriers) {
        CHECK_EQUAL(group.standard == "nr" ? 30.72e6 : 7.68e6, group.sample_rate);
        total_s += group.dwell_s;
    }
    CHECK(total_s < 5);
    CHECK_EQUAL(std::size_t{ 2 }, joined(plan_scan(options).carriers).size());
}

TEST(search_scan_plan_of_all_bands_leaves_out_those_never_used)
{
    scan_options options;
    options.search.sample_rate = 2.4e6;
    options.search.standard = "lte";
    options.bands = "all";
    options.reach_hz = { { 690e6, 800e6 } }; // band 44 would begin at 703 MHz
    const auto ranges = joined(plan_scan(options).carriers);
    CHECK_NEAR(717e6, ranges.front().low_hz, 100e3);
    CHECK_NEAR(800e6, ranges.back().high_hz, 200e3);
}

TEST(search_scan_plan_sweeps_overlapping_bands_once_and_off_the_raster)
{
    scan_options options;
    options.search.sample_rate = 2.4e6;
    options.bands = "lte:20, LTE:28"; // 791 to 821 MHz, and 758 to 803
    const auto groups = plan_scan(options).carriers;
    CHECK_NEAR(757.95e6, groups.front().low_hz, 1);
    CHECK_NEAR(820.95e6, groups.back().high_hz, 1);
    for (std::size_t index = 1; index < groups.size(); ++index) {
        CHECK_NEAR(groups[index - 1].high_hz, groups[index].low_hz, 1);
        CHECK_NEAR(50e3, std::fmod(groups[index].center_hz(), 100e3), 1);
    }

    options.bands = "lte:15";
    CHECK_REFUSED(plan_scan(options), "a band of LTE must be one of 1, 2, 3");
    CHECK_REFUSED(plan_scan(range(2e9, 1e9)), "the lower first");
}

} // namespace gr::cellsync::testing
