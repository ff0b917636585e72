// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/second_look.h"
#include "standards/list.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

constexpr double wide_rate_hz = 10e6;
constexpr double ppm = 40;

/// A cell as a radio with that crystal sees it, `aside_hz` off its channel.
heard_cell
cell_at(int id, double frequency_hz, double power_dbfs = -20, double aside_hz = 0)
{
    cell record;
    record.standard = "lte";
    record.id = id;
    record.channel = 0;
    record.frequency_hz = frequency_hz;
    record.power_dbfs = power_dbfs;
    record.snr_db = power_dbfs + 35;
    const double seen_hz = frequency_hz / (1 + 1e-6 * ppm) + aside_hz;
    record.clock_ppm = (frequency_hz / seen_hz - 1) * 1e6;
    return { record, seen_hz };
}

struct looks {
    looks()
    {
        options.search.sample_rate = wide_rate_hz;
        options.may_change_rate = true;
    }

    void sweep(const heard_cells& cells)
    {
        for (const heard_cell& each : cells) {
            judge.note(each, {}, wide_rate_hz);
            all.push_back(each);
        }
    }

    /// Goes to a cell as the controller would, and hears these there.
    void go_to(const heard_cell& aim, const heard_cells& cells)
    {
        const visit_maker visits(options, ppm, {});
        const standard& kind = find_standard("lte");
        const visit there = standing_of(aim) == "suspect"
                                ? visits.to_suspect(kind, aim.seen_hz)
                                : visits.to_carriers(kind, aim.seen_hz, aim.seen_hz, 0);
        for (const heard_cell& each : cells)
            judge.note(each, there, there.search.sample_rate);
        judge.close(judge.judged(all), there);
    }

    std::string standing_of(const heard_cell& heard) const
    {
        for (const heard_cell& each : judge.judged(all))
            if (same_heard(each, heard))
                return each.trust == standing::believed    ? "believed"
                       : each.trust == standing::unchecked ? "unchecked"
                                                           : "suspect";
        return "dropped";
    }

    scan_options options;
    second_look judge;
    heard_cells all;
};

} // namespace

TEST(scan_believes_what_a_second_tuning_shows_and_excuses_only_weak_neighbours)
{
    const heard_cell real = cell_at(1, 806e6), weak = cell_at(2, 806e6, -45);
    const heard_cell on_top = cell_at(3, 806e6, -25), alone = cell_at(4, 809e6, -45);
    looks scan;
    scan.sweep({ real, weak, on_top, alone });
    CHECK(scan.standing_of(real) == "unchecked" && scan.standing_of(weak) == "unchecked");
    scan.go_to(real, { real });
    CHECK(scan.standing_of(real) == "believed" && scan.standing_of(weak) == "believed");
    CHECK(scan.standing_of(on_top) == "dropped" &&
          scan.standing_of(alone) == "unchecked");
    scan.go_to(alone, {});
    CHECK_EQUAL(std::size_t{ 2 }, scan.judge.dropped().size());
}

TEST(scan_looks_again_at_a_cell_that_contradicts_the_locked_crystal)
{
    const heard_cell first = cell_at(1, 796e6), odd = cell_at(2, 806e6, -20, 9e3);
    for (const bool is_there : { false, true }) {
        looks scan;
        scan.sweep({ first });
        scan.go_to(first, { first });
        scan.sweep({ odd });
        CHECK(scan.standing_of(odd) == "suspect");
        CHECK_NEAR(ppm, crystal_error_of(scan.judge.judged(scan.all)).value().ppm, 1e-6);
        scan.go_to(odd, is_there ? heard_cells{ odd } : heard_cells{});
        CHECK(scan.standing_of(odd) == (is_there ? "believed" : "dropped"));
    }
}

TEST(scan_tells_an_alias_from_a_twin_by_changing_the_rate)
{
    const heard_cell strong = cell_at(1, 806e6);
    const heard_cell twin = cell_at(1, 816e6, -34, wide_rate_hz * 1e-6 * ppm);
    for (const bool may_change_rate : { false, true }) {
        looks scan;
        scan.options.may_change_rate = may_change_rate;
        scan.sweep({ strong, twin });
        scan.go_to(strong, { strong });
        CHECK(scan.standing_of(twin) == "suspect");
        scan.go_to(twin, { twin });
        CHECK(scan.standing_of(twin) == (may_change_rate ? "believed" : "dropped"));
    }
}

} // namespace gr::cellsync::testing
