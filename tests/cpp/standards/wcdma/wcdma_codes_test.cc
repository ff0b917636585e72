// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/utra/system_information.h"
#include "recordings.h"
#include "standards/wcdma/bands.h"
#include "standards/wcdma/bch/bch_reader.h"
#include "standards/wcdma/pccpch.h"
#include "standards/wcdma/scrambling.h"
#include "standards/wcdma/sync_codes.h"
#include "support/text.h"
#include "testing.h"

#include <fstream>

// The known answers come from the standard and from decoded recordings.
namespace gr::cellsync::testing {

namespace {

std::string signs_hex(span<const float> signs)
{
    bit_vector bits;
    for (const float sign : signs)
        bits.push_back(sign < 0 ? 1 : 0);
    return hex_of(bits);
}

/// The first and the last 32 chips of I and of Q.
std::string scrambling_hex(int code)
{
    wcdma::symbol_buffer first;
    wcdma::symbol_buffer last;
    wcdma::scrambling_chips(code, 0, first);
    wcdma::scrambling_chips(code, -1, last);
    return signs_hex({ first.re.data(), 32 }) + " " + signs_hex({ first.im.data(), 32 }) +
           " " + signs_hex({ &last.re[224], 32 }) + " " +
           signs_hex({ &last.im[224], 32 });
}

/// Hard bits, from the start of a frame, as P-CCPCH symbols.
buffer<sample> symbols_of(const bit_vector& bits)
{
    buffer<sample> symbols(bits.size() / wcdma::bch_frame_bits * wcdma::frame_symbols);
    for (int bit = 0; bit < length(bits); bit += 2)
        symbols[wcdma::symbol_of_bit(bit)] = { bits[bit] != 0 ? -1.0F : 1.0F,
                                               bits[bit + 1] != 0 ? -1.0F : 1.0F };
    return symbols;
}

double uarfcn_hz(int band, int uarfcn)
{
    for (const channel_run& run : wcdma::channels())
        if (run.band == band && uarfcn >= run.first_channel &&
            uarfcn < run.first_channel + run.count)
            return run.first_hz + (uarfcn - run.first_channel) * run.spacing_hz;
    return 0;
}

} // namespace

TEST(wcdma_sync_codes_have_the_known_values)
{
    CHECK(signs_hex(wcdma::primary_sync_code()) ==
          "035603560356fca9fca90356fca9fca9035603560356fca90356fca903560356");
    CHECK(signs_hex(wcdma::secondary_sync_code(1)) ==
          "03a9fc5603a903a903a9fc56fc5603a903a903a903a903a9fc5603a9fc5603a9");
    CHECK(signs_hex(wcdma::secondary_sync_code(15)) ==
          "03a9fc56fc56fc56fc5603a9fc5603a9fc56fc5603a903a9fc5603a903a9fc56");
}

TEST(wcdma_shifted_groups_agree_in_two_slots_at_most)
{
    constexpr int slots = wcdma::frame_slots;
    for (int a = 0; a < wcdma::code_groups; ++a)
        for (int b = 0; b <= a; ++b)
            for (int shift = a == b ? 1 : 0; shift < slots; ++shift) {
                int same = 0;
                for (int slot = 0; slot < slots; ++slot)
                    same += wcdma::secondary_index(a, slot) ==
                                    wcdma::secondary_index(b, (slot + shift) % slots)
                                ? 1
                                : 0;
                CHECK(same <= 2);
            }
}

TEST(wcdma_scrambling_codes_have_the_known_values)
{
    CHECK(scrambling_hex(0) == "7fffe03d 05575e1f 798e0e7d 3a78f682");
    CHECK(scrambling_hex(366) == "7eb249db 961492b6 c10f307a 0d2750a1");
    CHECK(scrambling_hex(511) == "c7689cf7 179a8317 bfd9350f 577ccd44");
}

TEST(wcdma_sttd_pairs_cross_the_silent_symbols)
{
    const std::vector<std::pair<int, int>> partners{ { 0, 0 },   { 1, 1 },   { 2, -1 },
                                                     { 9, 2 },   { 11, -2 }, { 18, 1 },
                                                     { 19, -1 }, { 21, 1 },  { 148, -1 },
                                                     { 149, 0 }, { -149, 1 } };
    for (const auto& [symbol, distance] : partners)
        CHECK_EQUAL(distance, wcdma::sttd_partner(symbol));
}

TEST(wcdma_channels_have_the_known_frequencies)
{
    CHECK_NEAR(2112.4e6, uarfcn_hz(1, 10562), 1);
    CHECK_NEAR(957.6e6, uarfcn_hz(8, 3088), 1);
    CHECK_NEAR(1932.5e6, uarfcn_hz(2, 412), 1);
    CHECK_NEAR(872.5e6, uarfcn_hz(5, 1012), 1);
    CHECK_EQUAL(0.0, uarfcn_hz(2, 413));
}

TEST(wcdma_real_frames_decode_also_when_cut_short)
{
    bit_vector bits =
        bits_of("205B740D08E0C09D083030613FC444C68824D8A15E08DA82670A60B2A6AA1748C1A4");
    bits.resize(wcdma::bch_frame_bits);
    for (const auto bit :
         bits_of("01003C2507A4B57C2C06E476884790D0EA2418BB408C4AE056C0C00AB4269590A1D4"))
        bits.push_back(bit);
    bits.resize(std::size_t{ 2 } * wcdma::bch_frame_bits);
    const buffer<sample> symbols = symbols_of(bits);
    for (const int missing : { 0, 60 }) {
        const auto blocks =
            wcdma::bch_reader().read(span<const sample>(symbols).from(missing),
                                     { missing, length(symbols) - missing });
        CHECK_EQUAL(1, length(blocks));
        CHECK(hex_of(blocks[0].bits) ==
              "010e00ad2094132557b294a020140608ad0dc000190a089388cc0000000000");
    }
}

TEST(wcdma_all_1799_recorded_blocks_decode)
{
    const auto bits_path = find_recording("wcdma_bch/ota_46001_pccpch_3600frames.bits");
    const auto table_path = find_recording("wcdma_bch/ota_46001_blocks.csv");
    if (!bits_path || !table_path)
        return;
    bit_vector bits;
    std::ifstream packed(*bits_path, std::ios::binary);
    for (int byte = packed.get(); packed; byte = packed.get())
        dsp::append_bits(bits, byte, 8);
    const buffer<sample> symbols = symbols_of(bits);
    const auto blocks = wcdma::bch_reader().read(symbols, { 0, length(symbols) });
    CHECK_EQUAL(1799, length(blocks));

    std::ifstream table(*table_path);
    std::string line;
    table >> line;
    utra::system_information information;
    for (const auto& block : blocks) {
        table >> line;
        CHECK_EQUAL(lower_case(line),
                    std::to_string(block.frame) + "," +
                        std::to_string(utra::block_sfn(block.bits)) + "," +
                        hex_of(block.bits));
        CHECK(information.read(block.bits));
    }
    cell record;
    information.fill(record);
    CHECK(record.mcc == "460" && record.mnc == "01" && record.area_code == 53533 &&
          record.cell_identity == 102250491);
}

} // namespace gr::cellsync::testing
