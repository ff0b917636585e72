// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/decoder.h"
#include "standards/lte/transmitter.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

constexpr int dwell_samples = 8 * ofdm::frame_samples;

/// A cell of 15 resource blocks, whose own rate is the one that the decoder asks for.
class one_cell : public wide_input
{
public:
    one_cell(bool sends_sib1, double width_hz)
        : d_width_hz(width_hz), d_frames(2 * dwell_samples)
    {
        transmitter_config settings{ {}, lte::cell_transmitter::default_options() };
        settings.options["sib1"] = sends_sib1 ? 1 : 0;
        settings.record.n_rb = 15;
        settings.record.cell_identity = 77;
        lte::cell_transmitter sender(settings);
        const std::size_t size = d_frames.size() / 8;
        for (int frame = 0; frame < 8; ++frame)
            sender.render(frame, 0, span<sample>(d_frames).part(frame * size, size));
    }

    double low_hz() const override { return -d_width_hz / 2; }
    double high_hz() const override { return d_width_hz / 2; }
    void fetch(int oversampling,
               double /*center_hz*/,
               std::int64_t first,
               span<sample> out) const override
    {
        if (oversampling == 1) // a slice, for the tilt
            return std::fill(out.begin(), out.end(), 0);
        CHECK_EQUAL(2, oversampling);
        std::copy_n(&d_frames[2 * (first % dwell_samples)], out.size(), out.begin());
        ++fetches;
    }

    /// What the decoder makes of the findings in that dwell.
    std::vector<lte::found_cell> search(std::int64_t index,
                                        const std::vector<lte::found_cell>& in)
    {
        const dwell input{ index * dwell_samples,
                           span<const sample>(d_frames).first(dwell_samples),
                           1,
                           memory(),
                           this };
        std::vector<lte::found_cell> out;
        d_decoder.process(input, in, out);
        CHECK_EQUAL(in.size(), out.size());
        return out;
    }

    mutable int fetches = 0;

private:
    double d_width_hz;
    buffer<sample> d_frames;
    lte::sib1_decoder d_decoder{ {} };
};

lte::found_cell sighted(int frame, bool with_mib)
{
    lte::found_cell found;
    found.position = static_cast<double>(frame) * ofdm::frame_samples;
    found.record.emplace();
    if (with_mib) {
        found.record->n_rb = 15;
        found.record->ports = 1;
        found.record->sfn = frame % lte::sfn_period;
    }
    return found;
}

} // namespace

TEST(lte_sib1_decoder_reads_a_cell_once_and_remembers_it)
{
    one_cell air(true, 3.84e6);
    CHECK(!air.search(0, { sighted(0, false) })[0].record->mcc);
    for (int index = 1; index < 20; ++index)
        CHECK(air.search(index, { sighted(8 * index, index == 1) })[0]
                  .record->cell_identity == 77);
    CHECK_EQUAL(1, air.fetches);

    lte::found_cell another = sighted(160, true); // with the same PCI, and another MIB
    another.record->phich_resource = "2";
    air.search(20, { another });
    CHECK(air.fetches > 1);
}

TEST(lte_sib1_decoder_counts_frames_through_dwells_that_it_does_not_see)
{
    one_cell air(true, 3.84e6);
    lte::found_cell first = sighted(0, true);
    first.position += 40; // so that nothing decodes yet
    CHECK(!air.search(0, { first })[0].record->mcc);
    CHECK(air.search(9, { sighted(73, false) })[0].record->cell_identity == 77);
}

TEST(lte_sib1_decoder_backs_off_but_never_gives_up)
{
    one_cell air(false, 3.84e6);
    const auto fetches_in = [&](int first, int end) {
        air.fetches = 0;
        for (int index = first; index < end; ++index)
            CHECK(!air.search(index, { sighted(8 * index, index % 25 == 0) })[0]
                       .record->mcc);
        return air.fetches;
    };
    CHECK(fetches_in(0, 4) >= 16);
    fetches_in(4, 150);
    const int late = fetches_in(150, 276); // two pauses of 5 s
    CHECK(late >= 8 && late <= 16);
}

TEST(lte_sib1_decoder_leaves_alone_what_it_cannot_read)
{
    one_cell narrow(true, 1.3e6);
    narrow.search(0, { sighted(0, true) });
    CHECK_EQUAL(0, narrow.fetches);

    one_cell air(true, 3.84e6);
    std::vector<lte::found_cell> odd(5, sighted(0, true));
    odd[0].record.reset();
    odd[1].pci = 504;
    odd[2].record->n_rb = 7;
    odd[3].record->ports = 3;
    odd[4].record->sfn.reset();
    air.search(0, odd);
    CHECK_EQUAL(0, air.fetches);
    CHECK_REFUSED(lte::sib1_decoder({ -1 }), "retry_s");
}

} // namespace gr::cellsync::testing
