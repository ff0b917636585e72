// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"
#include "recordings.h"
#include "recordings/recording.h"
#include "standards/lte/transmitter.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

/// The resource elements of some frames, with those of PSS and SSS apart from the rest.
struct elements {
    buffer<sample> sync;
    buffer<sample> rest;

    void add_frame(span<const sample> frame, lte::frame_layout layout, int pci)
    {
        ofdm::symbol_codec codec(ofdm::fft_size, lte::central_subcarriers);
        for (int slot = 0; slot < lte::slots_per_frame; ++slot)
            for (int symbol = 0; symbol < layout.symbols_per_slot(); ++symbol) {
                const auto values = codec.read(frame, layout.position(slot, symbol));
                auto& kind =
                    slot % 10 == 0 && symbol >= layout.sss().symbol ? sync : rest;
                // The pilots are all that is compared of the control region.
                for (int k = 0; k < length(values); ++k)
                    if (slot % 2 + symbol > 0 || k % 3 == pci % 3)
                        kind.push_back(values[k]);
            }
    }
};

/// Takes `ours`, times the gain that fits best, from `theirs`.
void subtract_fitted(const buffer<sample>& ours, buffer<sample>& theirs)
{
    const sample gain = dsp::correlate(theirs, ours.data()) / dsp::energy(ours);
    dsp::add_scaled(ours, -gain, theirs.data());
}

/// The file has PSS, SSS, pilots and PBCH, each port at a phase of its own.
void check_against(const std::string& name, int pci, int ports, bool extended_cp)
{
    const auto path = find_recording(name);
    if (!path)
        return;
    constexpr int frames = 5;
    const lte::frame_layout layout{ false, extended_cp };
    recording file(*path, { nullptr, ofdm::rate_hz, {} });
    elements theirs;
    for (int frame = 0; frame < frames; ++frame) {
        buffer<sample> samples;
        while (const std::size_t missing = ofdm::frame_samples - samples.size())
            for (const sample value : file.read(missing))
                samples.push_back(value);
        theirs.add_frame(samples, layout, pci);
    }
    const float sync_energy = dsp::energy(theirs.sync);
    const float rest_energy = dsp::energy(theirs.rest);

    transmitter_config settings{ {}, lte::cell_transmitter::default_options() };
    settings.options["load"] = 0;
    settings.options["sib1"] = 0;
    settings.record.id = pci;
    settings.record.ports = ports;
    settings.record.cp = extended_cp ? "extended" : "normal";
    settings.record.sfn = 100;
    lte::cell_transmitter sender(settings);
    for (int port = 0; port < ports; ++port) {
        elements ours;
        buffer<sample> samples(ofdm::frame_samples);
        for (int frame = 0; frame < frames; ++frame) {
            sender.render(frame, port, samples);
            ours.add_frame(samples, layout, pci);
        }
        if (port == 0)
            subtract_fitted(ours.sync, theirs.sync);
        subtract_fitted(ours.rest, theirs.rest);
    }
    CHECK_NEAR(0, dsp::energy(theirs.sync) / sync_energy, 1e-4);
    CHECK_NEAR(0, dsp::energy(theirs.rest) / rest_energy, 1e-4);
}

} // namespace

TEST(lte_transmitter_sends_what_another_implementation_does)
{
    check_against("lte/gen_srsran_pci200_2port_extcp.cf32", 200, 2, true);
    check_against("lte/gen_srsran_pci401_4port_normcp.cf32", 401, 4, false);
}

} // namespace gr::cellsync::testing
