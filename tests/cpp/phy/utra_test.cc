// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/utra/bch_code.h"
#include "phy/utra/broadcast.h"
#include "phy/utra/interleavers.h"
#include "phy/utra/pulse.h"
#include "phy/utra/system_information.h"
#include "testing.h"

#include <numeric>

// The blocks in hex were received off the air.
namespace gr::cellsync::testing {

namespace {

bit_vector block_of(const std::string& hex)
{
    bit_vector bits = bits_of(hex);
    bits.resize(utra::block_bits);
    return bits;
}

/// From pairs of a value and its width.
bit_vector block_from(const std::vector<std::pair<unsigned, int>>& fields)
{
    bit_vector bits;
    for (const auto& [value, width] : fields)
        dsp::append_bits(bits, value, width);
    bits.resize(utra::block_bits);
    return bits;
}

cell record_from(const std::vector<bit_vector>& blocks)
{
    utra::system_information information;
    for (const bit_vector& block : blocks)
        CHECK(information.read(block));
    cell record;
    information.fill(record);
    return record;
}

} // namespace

TEST(utra_real_blocks_name_their_cells)
{
    const bit_vector mib =
        block_of("010E00AD2094132557B294A020140608AD0DC000190A089388CC");
    const cell first =
        record_from({ mib, block_of("012E236F9190AF4C06002936820210A53D4838801E") });
    CHECK_EQUAL(16, utra::block_sfn(mib));
    CHECK(first.mcc == "250" && first.mnc == "99" && first.cell_identity == 73673683 &&
          !first.area_code);

    const cell second = record_from(
        { block_of("A810008540940045019422070516191817602D50DC227DC8F5521770122040") });
    CHECK(second.mcc == "250" && second.mnc == "02" && second.area_code == 7850);
}

TEST(utra_mib_lists_the_operators_that_share_a_cell)
{
    // Made here, with each form of a schedule; the answer is that of Wireshark 4.0.
    const cell shared = record_from(
        { block_of("000E00B2A08D0F0306381304D4E54FA043F0240C9041310813060000000000") });
    const std::vector<plmn> sharing{ { "234", "20" }, { "310", "026" }, { "310", "30" } };
    CHECK(shared.mnc == "78" && shared.plmns == sharing);

    cell sent;
    sent.plmns = sharing;
    CHECK(record_from({ utra::broadcast(sent).block(0) }).plmns == sharing);
    const std::vector<plmn> alone{ { "250", "99" } };
    CHECK(
        record_from({ block_of("010E00AD2094132557B294A020140608AD0DC000190A089388CC") })
            .plmns == alone);
}

TEST(utra_segments_are_joined_only_in_order)
{
    // A SIB3 in three segments, of which the first two end inside the cell identity.
    const bit_vector first = block_from({ { 1, 11 },
                                          { 8, 4 },
                                          { 0, 4 },
                                          { 7, 5 },
                                          { 0, 8 },
                                          { 0, 1 },
                                          { 3, 5 },
                                          { 2, 4 },
                                          { 9, 8 },
                                          { 0xAB, 10 } });
    const bit_vector second =
        block_from({ { 2, 11 }, { 3, 4 }, { 3, 5 }, { 0, 4 }, { 7, 8 }, { 0xCD, 8 } });
    const bit_vector last =
        block_from({ { 3, 11 }, { 10, 4 }, { 3, 5 }, { 1, 4 }, { 0xEF1, 12 } });
    CHECK(record_from({ first, second, second, last }).cell_identity == 0xABCDEF1);
    CHECK(!record_from({ first, last }).cell_identity);
    CHECK(!record_from({ second, last }).cell_identity);
    CHECK(!record_from({ first, second }).cell_identity);
}

TEST(utra_malformed_blocks_teach_nothing)
{
    utra::system_information information;
    CHECK(!information.read(block_from({ { 1, 11 }, { 11, 4 } })));
    CHECK(!information.read(
        block_from({ { 1, 11 }, { 7, 4 }, { 0, 4 }, { 3, 5 }, { 214, 8 } })));
    // An MCC with the digit 10, and a SIB3 that ends too soon.
    CHECK(information.read(
        block_from({ { 0, 11 }, { 9, 4 }, { 0, 5 }, { 0, 6 }, { 0x2A0, 12 } })));
    CHECK(information.read(
        block_from({ { 1, 11 }, { 7, 4 }, { 0, 4 }, { 3, 5 }, { 28, 8 } })));
    cell record;
    information.fill(record);
    CHECK(!record.mcc && !record.cell_identity);
}

TEST(utra_random_blocks_give_only_possible_values)
{
    dsp::random source(1);
    utra::system_information information;
    int accepted = 0;
    for (int trial = 0; trial < 50000; ++trial) {
        const int size =
            trial % 4 == 0 ? source.below(utra::block_bits) : utra::block_bits;
        accepted += information.read(random_bits(size, source)) ? 1 : 0;
        cell record;
        information.fill(record);
        const std::string digits = record.mcc.value_or("000") + record.mnc.value_or("00");
        CHECK(digits.size() == 5 || digits.size() == 6);
        CHECK(digits.find_first_not_of("0123456789") == std::string::npos);
        CHECK(record.area_code.value_or(0) >> 16 == 0 &&
              record.cell_identity.value_or(0) >> 28 == 0);
    }
    CHECK(accepted > 5000 && accepted < 40000 && information.is_complete());
}

TEST(utra_broadcast_sends_the_record)
{
    cell sent;
    sent.mcc = "310";
    sent.mnc = "026";
    sent.area_code = 65535;
    sent.cell_identity = (1 << 28) - 1;
    sent.sfn = 4093;
    const utra::broadcast blocks(sent);
    CHECK_EQUAL(4092, utra::block_sfn(blocks.block(0)));
    CHECK_EQUAL(0, utra::block_sfn(blocks.block(3)));
    const cell read = record_from({ blocks.block(0), blocks.block(3), blocks.block(5) });
    CHECK(read.mcc == sent.mcc && read.mnc == sent.mnc &&
          read.area_code == sent.area_code && read.cell_identity == sent.cell_identity);

    sent.area_code = 65536;
    CHECK_REFUSED(utra::broadcast{ sent }, "area_code");
}

TEST(utra_codes_correct_errors_and_refuse_silence)
{
    dsp::random source(2);
    for (const auto rate : { utra::bch_code::rate::half, utra::bch_code::rate::third }) {
        utra::bch_code code(rate);
        const bit_vector sent = random_bits(utra::block_bits, source);
        std::vector<float> soft;
        for (const std::uint8_t bit : code.encode(sent))
            soft.push_back((bit != 0) != (soft.size() % 17 == 0) ? -1 : 1);
        bit_vector read;
        CHECK_EQUAL(code.coded_bits(), length(soft));
        CHECK(code.decode(soft, read) && read == sent);
        CHECK(!code.decode(std::vector<float>(soft.size(), 0), read));
    }
}

TEST(utra_second_interleaver_skips_the_padding)
{
    std::vector<int> table = utra::second_interleaver(352);
    CHECK(table[11] == 330 && table[12] == 20 && table[23] == 350 && table[71] == 3);
    std::vector<int> all(352);
    std::iota(all.begin(), all.end(), 0);
    CHECK(std::is_permutation(table.begin(), table.end(), all.begin(), all.end()));
}

TEST(utra_pulse_twice_leaves_chips_apart)
{
    const buffer<float> taps = utra::pulse_taps(2, 200);
    for (int chips = 0; chips < 6; ++chips) {
        const int shift = 2 * chips;
        CHECK_NEAR(
            chips == 0 ? 2 : 0,
            std::inner_product(taps.begin() + shift, taps.end(), taps.begin(), 0.0),
            1e-4);
    }
    const double singular = 1 / (4 * utra::roll_off);
    CHECK_NEAR(utra::root_raised_cosine(singular + 1e-3),
               utra::root_raised_cosine(singular),
               1e-3);
}

} // namespace gr::cellsync::testing
