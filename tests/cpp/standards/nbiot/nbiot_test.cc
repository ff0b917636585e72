// SPDX-License-Identifier: GPL-3.0-or-later
// The known answers are those of cell 300, with two ports, as it was recorded off the
// air.
#include "recordings.h"
#include "testing.h"

#include "dsp/kernels.h"
#include "phy/eutra/transport_crc.h"
#include "standards/nbiot/npbch/npbch_decoder.h"
#include "standards/nbiot/nsss/nsss_bank.h"
#include "standards/nbiot/sib1/message.h"
#include "standards/nbiot/sib1/npdsch.h"

#include <fstream>

namespace gr::cellsync::testing {

using namespace nbiot;

namespace {

const char* const sib1_hex = "4044e0903006e53857ffa0f068132f04b8400680000000000000";

bit_vector bits_from(const std::string& digits)
{
    bit_vector bits;
    for (const char digit : digits)
        bits.push_back(digit - '0');
    return bits;
}

void check_near(sample expected, sample actual)
{
    CHECK_NEAR(0, std::abs(expected - actual), 2e-4);
}

/// The first 32 bits in those elements of port 0, which sends the symbols as they are.
std::string first_bits(const subframe_grid& grid, span<const int> elements)
{
    bit_vector bits;
    for (const int place : elements.first(16)) {
        bits.push_back(grid[place].real() < 0 ? 1 : 0);
        bits.push_back(grid[place].imag() < 0 ? 1 : 0);
    }
    return hex_of(bits);
}

/// What the NPBCH stage makes of a file that holds one subframe 0, if the file is there.
void check_subframe(
    const char* name, int id, int frame, int ports, const char* mode, int sfn)
{
    const auto path = find_recording(std::string("nbiot/") + name);
    if (!path)
        return;
    buffer<sample> samples(subframe_samples);
    std::ifstream(*path, std::ios::binary)
        .read(reinterpret_cast<char*>(samples.data()), sizeof(sample) * subframe_samples);
    const std::vector<found_cell> in{ { {}, id, frame } };
    std::vector<confirmed_cell> out;
    npbch_decoder({}).process(make_dwell(0, samples, memory()), in, out);
    CHECK_EQUAL(1, length(out));
    CHECK(out[0].record->ports == ports);
    CHECK(out[0].record->operation_mode == mode);
    CHECK(out[0].record->sfn == sfn);
}

} // namespace

TEST(nbiot_sync_signals_have_the_known_values)
{
    check_near({ -0.9595F, -0.2817F }, npss_symbol()[1]);
    check_near({ -0.6549F, -0.7557F }, npss_symbol()[2]);
    check_near(0, npss_symbol()[11]);
    const nsss_values values = nsss(300, 0);
    check_near({ -0.5138F, -0.8579F }, values[3]);
    check_near({ 0.9360F, -0.3520F }, values[32]);
    check_near({ 0.1315F, 0.9913F }, values[64]);
    check_near(1, values[131]);
    check_near({ 0.6407F, -0.7678F }, nsss(300, 2)[1]);
}

TEST(nbiot_nsss_bank_equals_plain_correlations)
{
    nsss_values values;
    std::copy_n(noise(nsss_length, 3).begin(), nsss_length, values.begin());
    std::array<std::array<float, cell_ids>, nsss_shifts> powers{};
    add_nsss_powers(
        values,
        { powers[0].data(), powers[1].data(), powers[2].data(), powers[3].data() });
    for (int shift = 0; shift < nsss_shifts; ++shift)
        for (int id = 0; id < cell_ids; ++id)
            CHECK_NEAR(dsp::power(dsp::correlate(values, nsss(id, 2 * shift).data())),
                       powers[shift][id],
                       0.01);
}

TEST(nbiot_pilots_have_the_known_values)
{
    subframe_grid grid{};
    nrs(300).write(2, 0, 0, grid);
    dsp::scale(grid, std::sqrt(2.0F), grid.data());
    check_near({ -1, 1 }, grid[element(5, 0)]);
    check_near({ 1, 1 }, grid[element(5, 6)]);
    check_near({ -1, -1 }, grid[element(6, 3)]);
    check_near({ -1, -1 }, grid[element(13, 9)]);
    CHECK_NEAR(16, dsp::energy(grid), 1e-4);
}

TEST(nbiot_mib_has_the_known_fields_and_coded_bits)
{
    const bit_vector block = bits_from("0100010010000110100000000000000000");
    const mib fields = mib::unpack(block).value();
    CHECK_EQUAL(sfn_period + 256, fields.number);
    CHECK_EQUAL(2, fields.sib1_schedule);
    CHECK_EQUAL(mib::guard_band, fields.mode);
    CHECK_EQUAL(-7500, fields.raster_offset_hz);
    CHECK(fields.pack() == block);

    const npbch broadcast(300);
    subframe_grid grid{};
    broadcast.modulate({ block, 2, false }, 0, fields.number, grid);
    CHECK_EQUAL(std::string("191e057f"), first_bits(grid, broadcast.elements()));
    broadcast.modulate({ block, 2, false }, 0, sfn_period + 316, grid);
    CHECK_EQUAL(std::string("66fb0364"), first_bits(grid, broadcast.elements()));
    const buffer<sample> turns{ { 0, 1 }, { 0, 1 }, 1, { 0, -1 }, { 0, 1 }, 1, -1, -1 };
    CHECK_EQUAL(0.0, largest_difference(turns, broadcast.rotation(316).first(8)));
}

TEST(nbiot_mib_with_a_reserved_schedule_is_refused)
{
    CHECK(!mib::unpack(bits_from("0100011100000110100000000000000000")));
}

TEST(nbiot_sib1_has_the_known_fields_and_coded_bits)
{
    const bit_vector block = bits_of(sib1_hex);
    const eutra::access_info fields = unpack_sib1(block).value();
    CHECK(fields.plmns == std::vector<plmn>({ { "206", "01" } }));
    CHECK_EQUAL(29340, fields.area_code);
    CHECK_EQUAL(std::int64_t{ 46136583 }, fields.cell_identity);
    CHECK(fields.band == 20);
    CHECK_EQUAL(0x1fd6f4U, eutra::transport_crc(block));
    CHECK(!unpack_sib1(span<const std::uint8_t>(block).first(100)));
    CHECK(!unpack_sib1(bit_vector(208)));

    const npdsch transport(300, 2, { 2, 0 });
    subframe_grid grid{};
    transport.modulate(block, 0, 320, grid);
    CHECK_EQUAL(std::string("6d982702"), first_bits(grid, transport.elements()));
}

TEST(nbiot_sib1_has_the_standards_sizes_and_frames)
{
    for (const auto [ports, crs_ports, bits] : { std::array{ 1, 0, 320 },
                                                 { 2, 0, 304 },
                                                 { 1, 1, 236 },
                                                 { 2, 2, 208 },
                                                 { 1, 4, 216 },
                                                 { 2, 4, 200 } })
        CHECK_EQUAL(bits, 2 * length(npdsch(7, ports, { 0, crs_ports }).elements()));

    for (const auto [schedule, first, count] :
         { std::array{ 0, 48, 32 }, { 4, 16, 64 }, { 11, 1, 128 } }) {
        const npdsch transport(7, 1, { schedule, 0 });
        std::vector<int> frames;
        for (int sfn = 0; sfn < 256; ++sfn)
            if (transport.is_sent_in(sfn))
                frames.push_back(sfn);
        CHECK_EQUAL(count, length(frames));
        CHECK_EQUAL(first, frames.front());
        CHECK_EQUAL(first + 14, frames[7]);
    }
}

TEST(nbiot_reader_agrees_with_the_standards_formula_at_any_timing_and_offset)
{
    const timeline frames{ 40.37, 1, -312345 };
    const buffer<sample> sent = noise(subframe_grid().size(), 1);
    buffer<sample> samples(subframe_samples + 100);
    for (int n = 0, symbol = 0; n < length(samples); ++n) {
        if (symbol + 1 < symbols && n >= frames.position(0, symbol) + fft_size)
            ++symbol;
        for (int k = 0; k < subcarriers; ++k)
            samples[n] += sent[element(symbol, k)] *
                          dsp::phasor((k - 5.5) * (n - frames.position(0, symbol)) / 128 +
                                      frames.offset_hz / rate_hz * n);
    }
    subframe_reader reader;
    reader.tune(samples, frames);
    subframe_grid grid;
    reader.read(0, 0, grid);
    CHECK(largest_difference(sent, grid) < 0.06);

    reader.subtract(0, grid, samples);
    reader.read(0, 0, grid);
    CHECK(dsp::energy(grid) < 1e-3 * dsp::energy(sent));
}

TEST(nbiot_npbch_of_another_transmitter_decodes_from_one_subframe)
{
    check_subframe("srs_nid256_r14_sf0.cf32", 256, 0, 2, "inband-same-pci", 832);
    check_subframe("srs_nid257_r14_sf0.cf32", 257, 7, 2, "guardband", 447);
    check_subframe("srs_nid257_r13_sf0.cf32", 257, 3, 1, "standalone", 99);
}

TEST(nbiot_npbch_takes_no_block_from_noise_that_passes_the_crc)
{
    npbch broadcast(0);
    int lax = 0;
    for (int seed = 0; seed < 200000 && lax == 0; ++seed) {
        const buffer<sample> values = noise(75, seed);
        npbch::soft_block sums;
        std::copy_n(
            reinterpret_cast<const float*>(values.data()), sums.size(), sums.begin());
        if (broadcast.decode(sums, 1, 1e9)) {
            ++lax;
            CHECK(!broadcast.decode(sums, 1, 1e-8));
        }
    }
    CHECK_EQUAL(1, lax);
}

} // namespace gr::cellsync::testing
