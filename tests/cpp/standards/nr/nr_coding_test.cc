// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/bands.h"
#include "standards/nr/coding/ldpc.h"
#include "standards/nr/pbch/block_format.h"
#include "standards/nr/sib1/channels.h"
#include "standards/nr/sib1/message.h"
#include "testing.h"

// The known answers are the hard decisions of a recording made by srsRAN: PCI 500, SFN
// 784.
namespace gr::cellsync::testing {

namespace {

const nr::mib recorded_mib{ 0x62630400 };
const char* const recorded_sib1 =
    "74810170104004020000c8002468a038050100401a0000066c6d9221f37040200000808000410680a090"
    "9c2008551940000033a1c6d9224010001eb89463c00928c41b8a36e15b1c3a013c5b461400000000000"
    "0";

nr::coreset recorded_area()
{
    return coresets_of(recorded_mib, nr::numerology(15), 0).at(0);
}

std::string first_signs(const nr::sync_sequence& values)
{
    bit_vector bits;
    for (int n = 0; n < 32; ++n)
        bits.push_back(values[n] < 0 ? 1 : 0);
    return hex_of(bits);
}

std::string hard_bits(span<const sample> values)
{
    bit_vector bits;
    for (const sample value : values)
        bits.insert(bits.end(), { value.real() < 0, value.imag() < 0 });
    return hex_of(bits);
}

/// With noise of this power on each pair of bits, whose own is 2.
std::vector<float> soft_of(const bit_vector& bits, float noise_power, dsp::random& source)
{
    std::vector<float> soft;
    for (const std::uint8_t bit : bits)
        soft.push_back((bit != 0 ? -1.0F : 1.0F) +
                       std::sqrt(noise_power) * source.noise().real());
    return soft;
}

} // namespace

TEST(nr_sequences_have_the_known_answers)
{
    CHECK(first_signs(nr::pss(0)) == "6f395983");
    CHECK(first_signs(nr::pss(1)) == "191024d3");
    CHECK(first_signs(nr::pss(2)) == "fc76297d");
    CHECK(first_signs(nr::sss(0)) == "00208a98");
    CHECK(first_signs(nr::sss(500)) == "623c7709");
    CHECK(first_signs(nr::sss(1007)) == "bc96fc56");
    CHECK(hard_bits(nr::block_format(500).pilots(0).first(16)) == "2d98d353");
    CHECK(hard_bits(nr::symbol_pilots(500, 0, 0, 16)) == "524242cc");
    CHECK_EQUAL(0xF48279U, nr::crc24c(bits_of("313233343536373839")));
}

TEST(nr_pbch_is_coded_as_in_the_recording)
{
    CHECK_EQUAL(784, recorded_mib.sfn());
    CHECK_EQUAL(6, recorded_mib.k_ssb());
    CHECK_EQUAL(1023, recorded_mib.later(-1569).sfn());
    const nr::block_format format(500);
    CHECK_EQUAL(0x0DF5BF02U, format.scrambled(recorded_mib));

    const nr::block_grid grid = format.whole(recorded_mib, {}, 0);
    nr::block_format::data_values data;
    for (std::size_t m = 0; m < data.size(); ++m)
        data[m] = grid.values[format.data_places()[m]];
    CHECK(
        hard_bits(data) ==
        "fc46b8be8673f34d9e6d0dbb5379cd2dc921690b24a1002bb00f4bfce7d3c0ea69154e5862407c79"
        "367bafb552a83e1c82440d7dd66ff47931c45b89bfc715d4b401d739e915278aca9367cf9bb81b21"
        "a9010ffedd7fad8f22486116cec322138ff3a59c6f8d059381c31d32");
    CHECK_EQUAL(recorded_mib.payload,
                format.decode(format.soft_word(data, 0)).value().payload);
    CHECK(!format.decode(format.soft_word(data, 1)));
}

TEST(nr_list_decoder_reads_most_blocks_at_minus_9_db)
{
    const nr::block_format format(7);
    dsp::random source(1);
    int right = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const nr::mib sent{ static_cast<std::uint32_t>(source.bits() >> 33) };
        const nr::block_grid grid = format.whole(sent, { false, 8 }, trial % 8);
        nr::block_format::data_values data;
        for (std::size_t m = 0; m < data.size(); ++m)
            data[m] = grid.values[format.data_places()[m]] + 2.82F * source.noise();
        const auto read = format.decode(format.soft_word(data, trial % 8));
        CHECK(!read || read->payload == sent.payload);
        right += read ? 1 : 0;
    }
    CHECK(right >= 78); // 88 % for an exact list of eight, and about half without a list
}

TEST(nr_grant_is_coded_as_in_the_recording)
{
    const nr::coreset area = recorded_area();
    CHECK_EQUAL(48, area.n_rb);
    CHECK_NEAR(1838e6 - 1842.05e6, area.lowest_hz, 1);
    const nr::grant sent{ 0, 7, 0, false, 6, 0 };
    CHECK_EQUAL(672, sent.block_bits(area));

    const nr::control_channel control(500, area);
    const auto& first = control.candidates().front();
    CHECK(hex_of(control.encode(sent, first)).substr(0, 16) == "0c63bbd4f39c224d");
    const std::vector<int> blocks = control.elements(first, 0, 0).blocks;
    CHECK((std::vector{ blocks[0], blocks[6], blocks[12], blocks[18] } ==
           std::vector{ 0, 6, 24, 30 }));
}

TEST(nr_every_allocation_of_a_grant_round_trips)
{
    const nr::coreset area = recorded_area();
    for (int count = 1; count <= area.n_rb; ++count)
        for (int first = 0; first + count <= area.n_rb; ++first) {
            const nr::grant sent{
                first, count, first % 16, count % 2 == 0, 0, first % 4
            };
            const auto read = nr::grant::from_bits(sent.bits(area), area);
            CHECK(read && read->bits(area) == sent.bits(area));
            CHECK(read->first_rb == first && read->rb_count == count);
        }
    CHECK(!nr::grant::from_bits(nr::grant{ 0, 48, 0, false, 9, 0 }.bits(area), area));
    CHECK(!nr::grant::from_bits(nr::grant{ 0, 4, 0, false, 10, 0 }.bits(area), area));
}

TEST(nr_every_time_row_carries_its_bits_through_a_turning_channel)
{
    const nr::coreset area = recorded_area();
    dsp::random source(2);
    for (int row = 0; row < 16; ++row) {
        const nr::allocation shared =
            shared_channel(9, area, 3, { 5, 11, row, row % 2 == 0 });
        const bit_vector bits = random_bits(shared.bit_count(), source);
        nr::slot_grid grid(area);
        shared.send(bits, grid);
        for (int symbol = 0; symbol < nr::symbols_per_slot; ++symbol)
            for (int k = 0; k < area.subcarriers(); ++k) {
                sample& value = grid.symbol(symbol)[k];
                value = value * dsp::phasor(0.02 * k + (symbol >= 7 ? 0.4 : 0)) +
                        0.05F * source.noise();
            }
        const std::vector<float> soft = shared.receive(grid, 7);
        const auto is_right = [](float value, std::uint8_t bit) {
            return (value < 0) == (bit != 0);
        };
        // Only row 6 has data from symbol 7 on, and no pilots there.
        CHECK(std::equal(soft.begin(), soft.end(), bits.begin(), bits.end(), is_right) ==
              (row != 6));
    }
}

TEST(nr_ldpc_is_coded_as_in_the_recording)
{
    const bit_vector block = bits_of(recorded_sib1);
    const nr::ldpc_code code(length(block));
    CHECK_EQUAL(52 * 72, code.size());
    const bit_vector word = code.encode(block);
    CHECK(hex_of({ &word[672], &word[688] }) == "f0b7");
    CHECK(hex_of({ &word[720], &word[752] }) == "b6b36269");
    bit_vector sent;
    for (const int source : code.sources(0, 1512))
        sent.push_back(word[source]);
    CHECK(hex_of(sent).substr(0, 8) == "51042154");
}

TEST(nr_ldpc_decodes_every_size_in_noise_but_not_silence)
{
    dsp::random source(3);
    for (const int size : { 24, 176, 184, 528, 552, 608, 640, 888, 1416, 2976, 3824 }) {
        const nr::ldpc_code code(size);
        const bit_vector block = random_bits(size, source);
        const bit_vector word = code.encode(block);
        std::vector<float> sums(code.size());
        CHECK(!code.decode(sums));
        for (const int rv : { 0, 2 }) {
            const std::vector<float> soft = soft_of(word, 1.6F, source);
            for (const int place : code.sources(rv, 2 * size + 48))
                sums[place] += soft[place];
        }
        CHECK(code.decode(sums) == block);
        CHECK(!code.decode(soft_of(word, 100, source)));
    }
}

TEST(nr_sib1_of_the_recording_is_read)
{
    const bit_vector block = bits_of(recorded_sib1);
    const nr::sib1 read = nr::sib1::from_bits(block).value();
    CHECK((read.plmns == std::vector<plmn>{ { "001", "01" } }));
    CHECK(read.area_code == 100 && read.cell_identity == 0x1234501);
    CHECK(!nr::sib1::from_bits(span<const std::uint8_t>(block).first(100)));
    CHECK(!nr::sib1::from_bits(bit_vector(672)));
}

TEST(nr_sib1_gives_the_operators_of_every_entry)
{
    bit_vector bits;
    const auto add = [&](std::initializer_list<std::pair<std::uint64_t, int>> fields) {
        for (const auto& [value, width] : fields)
            dsp::append_bits(bits, value, width);
    };
    add({ { 1, 2 }, { 0, 11 }, { 0, 2 }, { 1, 4 } });
    // An extended entry with a RAN area and no TAC, whose addition is two bytes long.
    add({ { 0b101, 3 }, { 0, 4 }, { 1, 1 }, { 0x262, 12 }, { 0, 1 }, { 0x01, 8 } });
    add({ { 0xFF, 8 },
          { 0xFEDCBA987, 36 },
          { 1, 1 },
          { 1, 7 },
          { 0b01, 2 },
          { 2, 8 },
          { 0xFFFF, 16 } });
    // The second has the first one's country.
    add({ { 0b010, 3 },
          { 0, 4 },
          { 0, 1 },
          { 1, 1 },
          { 0x123, 12 },
          { 7, 24 },
          { 8, 36 },
          { 1, 1 } });
    const nr::sib1 read = nr::sib1::from_bits(bits).value();
    CHECK((read.plmns == std::vector<plmn>{ { "262", "01" }, { "262", "123" } }));
    CHECK(!read.area_code && read.cell_identity == 0xFEDCBA987);
}

TEST(nr_raster_has_the_known_points)
{
    CHECK(nr::gscn_of(806.45e6) == 2015 && nr::gscn_of(1842.05e6) == 4604);
    CHECK(nr::gscn_of(3512.64e6) == 7855 && !nr::gscn_of(3512.655e6));
    CHECK((nr::raster_points(2998.9e6, 3001.44e6) ==
           std::vector{ 2998.95e6, 2999.05e6, 3000e6, 3001.44e6 }));
    for (const channel_run& run : nr::channels())
        if (run.band == 78) // TS 38.104 table 5.4.2.3-1
            CHECK(run.first_channel == 620000 && run.count == 653333 - 620000 + 1);
}

} // namespace gr::cellsync::testing
