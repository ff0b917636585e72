// SPDX-License-Identifier: GPL-3.0-or-later
// The known answers are those of a cell on the air: BSIC 56, at 953.6 MHz.
#include "standards/gsm/transmitter.h"
#include "testing.h"

namespace gr::cellsync::gsm {

using namespace testing;

namespace {

constexpr sch_message on_air{ 56, 857107 };
constexpr octets si3_on_air{ 0x49, 0x06, 0x1b, 0x3b, 0x2d, 0x72, 0xf2, 0x20,
                             0x3a, 0xa8, 0xd0, 0x03, 0x3c, 0x54, 0x65, 0x06,
                             0xb9, 0x00, 0x00, 0x80, 0x20, 0x42, 0x0b };

bit_vector data_of(const burst& bits, const burst_format& format)
{
    bit_vector data;
    for (int index = 0; index < format.data_bits; ++index)
        data.push_back(bits[format.place_of(index)]);
    return data;
}

std::vector<float> soft_bits(const burst& bits)
{
    std::vector<float> soft;
    for (const std::uint8_t bit : bits)
        soft.push_back(bit != 0 ? -1 : 1);
    return soft;
}

buffer<sample> frame_of(int frame_number, std::int64_t frame, double uneven_slots = 0)
{
    transmitter_config settings{ {}, cell_transmitter::default_options() };
    settings.record.id = on_air.bsic;
    settings.record.frame_number = frame_number;
    settings.options["uneven_slots"] = uneven_slots;
    buffer<sample> samples(std::size_t{ 4 } * frame_bits);
    cell_transmitter(settings).render(frame, 0, samples);
    return samples;
}

} // namespace

TEST(gsm_sch_is_coded_as_on_the_air)
{
    std::string text;
    for (const std::uint8_t bit : data_of(sch().encode(on_air), sync_format))
        text += static_cast<char>('0' + bit);
    CHECK_EQUAL(std::string("110100111111101001100100001111010011000"
                            "100110001001111111001000111110001001111"),
                text);
}

TEST(gsm_sch_carries_every_bsic_and_frame_number_through_errors)
{
    sch code;
    dsp::random source(1);
    for (int trial = 0; trial < 500; ++trial) {
        const int multiframes = trial == 0 ? hyperframe / multiframe - 1
                                           : source.below(hyperframe / multiframe);
        const sch_message sent{ trial % cell_ids,
                                multiframe * multiframes + trial % 5 * 10 + 1 };
        std::vector<float> soft = soft_bits(code.encode(sent));
        for (int error = 0; error < 3; ++error)
            soft[sync_format.place_of(source.below(sync_format.data_bits))] *= -1;
        CHECK(code.decode(soft) == sent);
    }
}

TEST(gsm_no_constant_word_passes)
{
    for (const float value : { -1.0F, 0.0F, 1.0F }) {
        CHECK(!sch().decode(std::vector<float>(burst_bits, value)));
        bcch::soft_block block{};
        block.fill(value);
        CHECK(!bcch().decode(block));
    }
}

TEST(gsm_bcch_is_coded_as_on_the_air_and_decodes_without_a_burst)
{
    const std::array<std::string, block_bursts> expected{
        "acde920d186ce4665ac72095da714",
        "1345f931a7e44ccf6587b4dcea7a0",
        "0dac036fc21f302e204ad8044a04c",
        "878f4a3d393e54f2e0602e4f4a698"
    };
    bcch code;
    const auto bursts = code.encode(si3_on_air, 0);
    bcch::soft_block block{};
    for (int index = 0; index < block_bursts; ++index) {
        CHECK_EQUAL(expected[index], hex_of(data_of(bursts[index], normal_format)));
        if (index + 1 < block_bursts)
            bcch::deinterleave(index, soft_bits(bursts[index]), block);
    }
    CHECK(code.decode(block) == si3_on_air);
}

TEST(gsm_si3_from_the_air_names_its_cell)
{
    const system_information found = system_information::read(si3_on_air).value();
    CHECK((found.network == plmn{ "272", "02" }));
    CHECK_EQUAL(15016, found.area_code);
    CHECK_EQUAL(15149, found.cell_identity.value());
    CHECK(std::equal(
        si3_on_air.begin(), &si3_on_air[10], found.write(scheduled::si3).begin()));
}

TEST(gsm_si4_has_an_area_but_no_identity)
{
    const octets message{ 0x31, 0x06, 0x1c, 0x13, 0x00, 0x62, 0x01, 0x02 };
    const system_information found = system_information::read(message).value();
    CHECK((found.network == plmn{ "310", "260" }));
    CHECK_EQUAL(258, found.area_code);
    CHECK(!found.cell_identity);
    CHECK(std::equal(message.begin(), &message[8], found.write(scheduled::si4).begin()));
    CHECK(!system_information::read(found.write(scheduled::other)));
}

TEST(gsm_a_message_that_makes_no_sense_is_not_read)
{
    // The length, the protocol, the type, a digit of the MCC, and the second of the MNC
    for (const auto& [place, value] :
         { std::pair(0, 0x48), { 1, 0x05 }, { 2, 0x21 }, { 5, 0x7a }, { 7, 0xf0 } }) {
        octets message = si3_on_air;
        message.at(place) = value;
        CHECK(!system_information::read(message));
    }
}

TEST(gsm_phase_follows_the_gaussian_pulse)
{
    const auto samples = frame_of(on_air.frame_number, 0);
    const std::array quarters{
        0.0, 0.057, 0.943, 1.0, 1.0, 0.943, 0.0, -0.943, -1.0, -1.0
    };
    for (std::size_t bit = 0; bit < quarters.size(); ++bit)
        CHECK_NEAR(quarters[bit],
                   4 * dsp::turns_of(samples[4 * bit] * std::conj(samples[0])),
                   0.002);
}

TEST(gsm_phase_never_jumps_between_slots_or_frames)
{
    for (const double uneven_slots : { 0, 1 }) {
        buffer<sample> samples;
        for (int frame = -2; frame < 3; ++frame)
            append(samples, frame_of(0, frame, uneven_slots));
        for (std::size_t n = 1; n < samples.size(); ++n)
            CHECK(std::abs(dsp::turns_of(samples[n] * std::conj(samples[n - 1]))) <
                  1.001 / 16);
    }
}

} // namespace gr::cellsync::gsm
