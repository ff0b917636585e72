// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/plmn.h"
#include "standards/lte/sib1/message.h"
#include "standards/lte/sib1/pdsch.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

const std::string belgian = "48481803247c2bffd02810210081044c43250b900000";

std::string text_of(const std::optional<lte::sib1>& fields)
{
    if (!fields)
        return "none";
    std::string text;
    for (const plmn& network : fields->plmns)
        text += plmn_text(network) + " ";
    return text + std::to_string(fields->area_code) + " " +
           std::to_string(fields->cell_identity) + " " +
           std::to_string(fields->band.value_or(-1));
}

lte::sib1 random_fields(dsp::random& source)
{
    const auto digits = [&](int count) {
        return std::to_string(1000 + source.below(1000)).substr(4 - count);
    };
    lte::sib1 fields{
        { {}, source.below(1 << 16), source.below(1 << 28), 1 + source.below(256) }
    };
    if (fields.band == 64) // there is no such band: it is the escape
        fields.band = 63;
    std::string mcc = digits(3);
    for (int count = 1 + source.below(6); count > 0; --count) {
        fields.plmns.push_back({ mcc, digits(2 + source.below(2)) });
        mcc = source.below(2) == 0 ? mcc : digits(3);
    }
    return fields;
}

} // namespace

TEST(lte_sib1_of_real_cells_is_parsed)
{
    const auto parsed = [](const std::string& hex) {
        return text_of(lte::sib1::unpack(bits_of(hex)));
    };
    CHECK_EQUAL(std::string("206-01 9340 46136578 3"), parsed(belgian));
    CHECK_EQUAL(std::string("460-00 4417 18963458 39"),
                parsed("7851800111411215c029206b308008c011218c854b46abc00000"));
    CHECK_EQUAL(std::string("001-01 1 27448321 7"),
                parsed("6040040300011a2d4018028180420c800000"));
    CHECK_EQUAL(belgian + "5c092b", hex_of(lte::with_block_crc(bits_of(belgian))));
}

TEST(lte_sib1_round_trips_and_is_refused_when_cut_short)
{
    dsp::random source(1);
    for (int trial = 0; trial < 500; ++trial) {
        const lte::sib1 fields = random_fields(source);
        bit_vector bits =
            fields.pack(trial % 2 == 0 ? std::optional(trial % 7) : std::nullopt);
        CHECK_EQUAL(text_of(fields), text_of(lte::sib1::unpack(bits)));

        // A cut in the extension may cost the band alone.
        bits.resize(source.below(length(bits) - 3));
        auto cut = lte::sib1::unpack(bits);
        if (cut) {
            CHECK(fields.band > 64 && !cut->band);
            cut->band = fields.band;
            CHECK_EQUAL(text_of(fields), text_of(cut));
        }
    }
}

TEST(lte_sib1_of_any_bits_is_refused_or_well_formed)
{
    dsp::random source(2);
    int accepted = 0;
    for (int trial = 0; trial < 20000; ++trial) {
        bit_vector bits = random_bits(source.below(2217), source);
        if (trial % 2 == 0) { // damaged ones reach deeper into the parser
            bits = random_fields(source).pack({});
            bits.resize(bits.size() + source.below(200));
            for (int flips = 1 + source.below(4); flips > 0; --flips)
                bits[source.below(length(bits))] ^= 1U;
        }
        if (const auto fields = lte::sib1::unpack(bits)) {
            cell record;
            fields->describe(record);
            lte::sib1::from_record(record, false); // throws for any value out of range
            ++accepted;
        }
    }
    CHECK(accepted > 1000 && accepted < 10000);
    CHECK(!lte::sib1::unpack(bit_vector(176))); // silence has a good CRC
}

} // namespace gr::cellsync::testing
