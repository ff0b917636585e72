// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/eutra/crs.h"
#include "standards/lte/sib1/pdsch.h"
#include "testing.h"

#include <set>

namespace gr::cellsync::testing {

namespace {

constexpr std::array bandwidths{ 6, 15, 25, 50, 75, 100 };

lte::cell_format format_with(int n_rb, bool tdd = false)
{
    return { 301, { tdd, false }, 2, { n_rb } };
}

/// The closed form of TS 36.211 6.2.3.2, where the product fills a matrix.
int reference_prb(int vrb, int slot, int unit, int gap, int group_rbs)
{
    const int rows = (unit + 4 * group_rbs - 1) / (4 * group_rbs) * group_rbs;
    const int nulls = 4 * rows - unit;
    const int n = vrb % unit;
    int place = rows * (n % 4) + n / 4 - (n % 4 >= 2 ? nulls / 2 : 0);
    if (nulls != 0 && n >= unit - nulls)
        place = 2 * rows * (n % 2) + n / 2 - rows + (n % 2 == 0 ? nulls / 2 : 0);
    place = (place + slot * unit / 2) % unit;
    return vrb / unit * unit + place + (place < unit / 2 ? 0 : gap - unit / 2);
}

/// BPSK at that ratio of energy per information bit to noise density.
buffer<float> received(const bit_vector& coded, double eb_n0_db, dsp::random& source)
{
    const auto level = static_cast<float>(std::sqrt(dsp::from_db(eb_n0_db) / 3));
    buffer<float> soft;
    for (const std::uint8_t bit : coded)
        soft.push_back((bit != 0 ? -level : level) + source.noise().real());
    return soft;
}

} // namespace

TEST(lte_grant_of_a_real_cell_is_read_and_written)
{
    const bit_vector dci = bits_of("8258301");
    const lte::grant given = lte::grant::unpack(dci, format_with(100), 0).value();
    CHECK((given.physical_rbs(100, 1) == std::vector{ 0, 1, 2, 3 }));
    CHECK_EQUAL(176, given.block_bits);
    CHECK_EQUAL(0, given.redundancy_version);
    CHECK(given.pack(format_with(100)) == dci);
}

TEST(lte_grant_of_any_bits_lies_in_the_cell_and_round_trips)
{
    constexpr std::array compact_bits{ 8, 10, 12, 13, 14, 15 };
    dsp::random source(1);
    for (int trial = 0; trial < 12000; ++trial) {
        const auto cell = format_with(bandwidths[trial % 6], trial / 6 % 2 == 1);
        const bool compact = trial / 12 % 2 == 1;
        CHECK_EQUAL(compact_bits[trial % 6], lte::dci_bits(cell, true));
        const auto given = lte::grant::unpack(
            random_bits(lte::dci_bits(cell, compact), source), cell, 2);
        if (!given)
            continue;
        const lte::grant again = lte::grant::unpack(given->pack(cell), cell, 2).value();
        CHECK_EQUAL(given->block_bits, again.block_bits);
        CHECK_EQUAL(compact ? 2 : given->redundancy_version, again.redundancy_version);
        for (const int slot : { 0, 1 }) {
            const std::vector<int> blocks = given->physical_rbs(cell.n_rb(), slot);
            CHECK(blocks == again.physical_rbs(cell.n_rb(), slot));
            CHECK(blocks.at(0) >= 0 && blocks.back() < cell.n_rb());
        }
    }
}

TEST(lte_distributed_blocks_follow_the_standards_formula)
{
    struct row {
        int n_rb, gap, group_rbs;
        bool second_gap;
        int count;
    };
    for (const row each : { row{ 6, 3, 1, false, 6 },
                            row{ 15, 8, 2, false, 14 },
                            row{ 25, 12, 2, false, 24 },
                            row{ 50, 27, 3, false, 46 },
                            row{ 75, 32, 4, false, 64 },
                            row{ 100, 48, 4, false, 96 },
                            row{ 50, 9, 3, true, 36 },
                            row{ 75, 16, 4, true, 64 },
                            row{ 100, 16, 4, true, 96 } }) {
        CHECK_EQUAL(each.count, lte::distributed_rbs(each.n_rb, each.second_gap));
        const int unit = each.second_gap ? 2 * each.gap : each.count;
        for (int vrb = 0; vrb < each.count; ++vrb)
            for (const int slot : { 0, 1 }) {
                const lte::grant one{ false, true, each.second_gap, vrb, 1 };
                CHECK_EQUAL(reference_prb(vrb, slot, unit, each.gap, each.group_rbs),
                            one.physical_rbs(each.n_rb, slot).at(0));
            }
    }
    const lte::grant four{ false, true, false, 0, 4 };
    CHECK((four.physical_rbs(50, 0) == std::vector{ 0, 12, 27, 39 }));
}

TEST(lte_control_channels_never_overlap)
{
    dsp::random source(2);
    for (int trial = 0; trial < 600; ++trial) {
        const lte::cell_format cell{
            source.below(lte::cell_ids),
            { true, source.below(2) == 1 },
            1 << source.below(3),
            { bandwidths[trial % 6], source.below(2) == 1, source.below(4) }
        };
        const lte::control_region region{ 1 + source.below(3), source.below(3) };
        std::vector<lte::element> elements = region.common_space(cell);
        CHECK(region.cfi < 3 || length(elements) >= 4 * lte::elements_per_cce);
        for (const lte::element each : lte::pcfich_elements(cell))
            elements.push_back(each);
        std::set<std::pair<int, int>> used;
        for (const auto [symbol, k] : elements) {
            CHECK(symbol < region.symbols(cell) && k >= 0 && k < cell.subcarriers());
            CHECK(!lte::is_crs(cell.pci, cell.layout, cell.ports, 0, symbol, k));
            CHECK(used.emplace(symbol, k).second);
        }
    }
}

TEST(lte_turbo_code_corrects_every_block_size)
{
    dsp::random source(3);
    std::set<int> sizes;
    for (int trial = 0; trial < 4000; ++trial) {
        const auto cell = format_with(6);
        if (const auto given = lte::grant::unpack(
                random_bits(lte::dci_bits(cell, trial % 2 == 0), source), cell, 0))
            sizes.insert(given->block_bits + 24);
    }
    CHECK_EQUAL(49, length(sizes));
    for (const int size : sizes) {
        lte::turbo_code code(size);
        const bit_vector bits = random_bits(size, source);
        CHECK(code.decode(received(code.encode(bits), 4, source)) == bits);
    }
    CHECK_REFUSED(lte::turbo_code(41), "41 bits");
}

TEST(lte_turbo_decoder_works_near_its_limit_and_gives_up_below_it)
{
    dsp::random source(4);
    lte::turbo_code code(200);
    int right = 0;
    int converged_on_noise = 0;
    for (int trial = 0; trial < 200; ++trial) {
        const bit_vector bits = random_bits(200, source);
        right += code.decode(received(code.encode(bits), 1.7, source)) == bits ? 1 : 0;
        converged_on_noise +=
            code.decode(received(code.encode(bits), -30, source)) ? 1 : 0;
    }
    CHECK(right >= 190);
    CHECK_EQUAL(0, converged_on_noise);
}

} // namespace gr::cellsync::testing
