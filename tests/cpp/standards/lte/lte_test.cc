// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/gold.h"
#include "dsp/kernels.h"
#include "phy/eutra/crs.h"
#include "phy/ofdm/pss/pss_correlator.h"
#include "phy/ofdm/symbol_codec.h"
#include "standards/lte/pbch/pbch.h"
#include "standards/lte/sync_signals.h"
#include "testing.h"

// The known answers come from decoded recordings and from other implementations.
namespace gr::cellsync::testing {

namespace {

std::string sss_hex(int pci, int half)
{
    buffer<sample> word(62);
    lte::sync_signals().secondaries.word(pci % 3, pci / 3, half, word);
    bit_vector bits;
    for (const sample value : word)
        bits.push_back(value.real() < 0 ? 1 : 0);
    return hex_of(bits);
}

lte::mib real_mib() { return *lte::mib::unpack(bits_of("a81000")); }

} // namespace

TEST(lte_pss_has_the_known_values)
{
    const auto& roots = lte::sync_signals().primaries;
    CHECK(std::abs(roots[0][1] - sample(-0.7971F, -0.6038F)) < 1e-4);
    CHECK(std::abs(roots[0][2] - sample(0.3653F, -0.9309F)) < 1e-4);
    CHECK(std::abs(roots[1][2] - sample(-0.7331F, -0.6802F)) < 1e-4);
    CHECK(std::abs(roots[2][1] - sample(-0.9691F, 0.2468F)) < 1e-4);
}

TEST(lte_sss_has_the_known_values)
{
    CHECK(sss_hex(0, 0) == "104fd08fdac90b84");
    CHECK(sss_hex(0, 1) == "1284594fbe12513c");
    CHECK(sss_hex(301, 0) == "fcf65437ce8ebff0");
    CHECK(sss_hex(301, 1) == "92c450b1f2e55b98");
}

TEST(lte_sync_symbols_lie_where_the_standard_says)
{
    const std::array<std::array<int, 2>, 4> places{
        { { 695, 832 }, { 672, 832 }, { 1792, 2204 }, { 1792, 2272 } }
    };
    for (std::size_t index = 0; index < places.size(); ++index) {
        CHECK_EQUAL(places[index][0],
                    lte::sync_signals().layouts[index].secondary_position);
        CHECK_EQUAL(places[index][1],
                    lte::sync_signals().layouts[index].primary_position);
    }
}

TEST(lte_gold_sequence_and_pilots_have_the_known_values)
{
    dsp::gold_sequence sequence(301);
    bit_vector bits(32);
    for (std::uint8_t& bit : bits)
        bit = sequence.next_bit();
    CHECK(hex_of(bits) == "9daf1950");

    buffer<sample> pilots(12);
    lte::crs_values(301, {}, 0, 0, pilots);
    dsp::scale(pilots, std::sqrt(2.0F), pilots.data());
    const buffer<sample> expected{ { -1, 1 }, { 1, 1 }, { 1, -1 }, { -1, -1 } };
    CHECK(largest_difference(expected, span<sample>(pilots).first(4)) < 1e-6);
}

TEST(lte_mib_of_a_real_cell_reads_and_codes)
{
    const lte::mib fields = real_mib();
    CHECK(fields.n_rb == 100 && !fields.phich_extended && fields.phich_resource == 2);
    CHECK_EQUAL(16, fields.sfn);
    CHECK_EQUAL(0x174EU, dsp::crc16(fields.pack()));
    CHECK(!lte::mib::unpack(bits_of("c81000")));

    lte::pbch channel;
    channel.select(301, {});
    buffer<sample> symbols(240);
    channel.modulate(fields, 2, 16, symbols);
    bit_vector bits;
    for (const sample value : span<sample>(symbols).first(16))
        bits.insert(bits.end(), { value.real() < 0, value.imag() < 0 });
    CHECK(hex_of(bits) == "714b967e");
}

TEST(lte_pbch_decodes_each_quarter_alone_and_never_silence)
{
    lte::pbch channel;
    channel.select(301, {});
    buffer<sample> symbols(240);
    for (int quarter = 0; quarter < 4; ++quarter) {
        channel.modulate(real_mib(), 4, 16 + quarter, symbols);
        channel.clear();
        channel.add_frame(symbols, quarter);
        CHECK(!channel.decode(2));
        CHECK(channel.decode(4).value().fields.pack() == real_mib().pack());
    }
    channel.clear();
    CHECK(!channel.decode(1));
}

TEST(lte_pbch_combines_blocks_whose_frame_numbers_differ)
{
    lte::pbch channel;
    channel.select(301, {});
    buffer<sample> symbols(240);
    channel.clear();
    for (int frame = 3; frame < 32; frame += 4) { // each block gives too few bits alone
        channel.modulate(real_mib(), 2, 64 + frame, symbols);
        for (int n = 0; n < length(symbols); ++n)
            symbols[n] *= n < 60 && n % 8 == frame / 4 ? 1 : 0;
        channel.add_frame(symbols, frame);
    }
    const auto block = channel.decode(2).value();
    CHECK_EQUAL(64, block.fields.sfn);
    CHECK_NEAR(1, block.fit, 1e-6);
}

TEST(ofdm_symbols_survive_any_position_and_offset)
{
    const auto values = noise(72, 1);
    ofdm::symbol_codec codec(128, 72);
    codec.tune(0.0371);
    buffer<sample> samples(400);
    codec.add(values, 1, 100.3, 9, samples);
    CHECK(largest_difference(values, codec.read(samples, 100.3)) < 1e-4);
}

TEST(ofdm_pss_peak_is_where_plain_correlation_puts_it)
{
    auto samples = noise(ofdm::frame_samples, 2);
    const auto waveform = lte::sync_signals().primary_waveform(1);
    for (const int start : { 4321, 4321 + ofdm::half_frame_samples })
        dsp::add_scaled(waveform, 0.15F, &samples[start]);
    buffer<float> plain(ofdm::half_frame_samples - ofdm::fft_size);
    for (std::size_t n = 0; n < plain.size(); ++n)
        plain[n] =
            dsp::power(dsp::correlate(waveform, &samples[n])) +
            dsp::power(dsp::correlate(waveform, &samples[n + ofdm::half_frame_samples]));
    dsp::rotate(samples, 0, 6e3 / ofdm::rate_hz, samples.data());

    ofdm::pss_correlator correlator(lte::sync_signals(), { 10e3 });
    std::vector<ofdm::symbol_timing> found;
    correlator.process({ 0, samples, 1, memory() }, found);
    CHECK_EQUAL(1, found.at(0).primary);
    CHECK_NEAR(dsp::index_of_max(plain), std::fmod(found[0].position, 9600), 0.5);
    CHECK_NEAR(6e3, found[0].offset_hz, 3750);
}

} // namespace gr::cellsync::testing
