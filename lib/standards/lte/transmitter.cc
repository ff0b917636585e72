// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/transmitter.h"

#include "dsp/gold.h"
#include "dsp/random.h"
#include "phy/eutra/crs.h"
#include "phy/eutra/diversity.h"
#include "standards/lte/mbsfn.h"
#include "standards/lte/sync_signals.h"
#include "support/choice.h"
#include "support/errors.h"

namespace gr::cellsync::lte {

namespace {

// TS 36.211 table 4.2-2: downlink, special and uplink subframes.
constexpr std::array<const char*, 7> tdd_patterns{ "DSUUUDSUUU", "DSUUDDSUUD",
                                                   "DSUDDDSUDD", "DSUUUDDDDD",
                                                   "DSUUDDDDDD", "DSUDDDDDDD",
                                                   "DSUUUDSUUD" };

frame_layout layout_of(const cell& record)
{
    return { require_choice("duplex",
                            record.duplex.value_or("FDD"),
                            std::array{ "FDD", "TDD" }) == 1,
             require_choice("cp",
                            record.cp.value_or("normal"),
                            std::array{ "normal", "extended" }) == 1 };
}

/// The usual sample rate for a bandwidth, over 1.92 MS/s.
int oversampling_for(int n_rb)
{
    return n_rb <= 15 ? (n_rb == 6 ? 1 : 2) : 4 * n_rb / 25;
}

int mbsfn_pattern(double option)
{
    if (option != std::floor(option))
        throw std::invalid_argument("mbsfn must be a whole number");
    return static_cast<int>(
        require_range("mbsfn", option, 0.0, double{ every_mbsfn_subframe }));
}

} // namespace

cell_transmitter::cell_transmitter(const transmitter_config& settings)
    : d_pci(require_range("id", settings.record.id, 0, cell_ids - 1)),
      d_layout(layout_of(settings.record)),
      d_ports(1 << require_choice(
                  "ports", settings.record.ports.value_or(1), std::array{ 1, 2, 4 })),
      d_mib(mib::from_record(settings.record)),
      d_first_sfn(
          require_range("sfn", settings.record.sfn.value_or(0), 0, sfn_period - 1)),
      d_load(require_range("load", settings.options.at("load"), 0.0, 1.0)),
      d_tdd_config(require_choice("tdd_config",
                                  settings.options.at("tdd_config"),
                                  std::array{ 0, 1, 2, 3, 4, 5, 6 })),
      d_mbsfn(mbsfn_pattern(settings.options.at("mbsfn"))),
      d_seed(settings.seed),
      d_oversampling(oversampling_for(d_mib.n_rb)),
      d_subcarriers(d_mib.n_rb * subcarriers_per_rb),
      d_codec(ofdm::fft_size * d_oversampling, d_subcarriers),
      d_sib1({ d_pci, d_layout, d_ports, d_mib },
             sib1::from_record(settings.record, d_layout.tdd),
             d_tdd_config,
             static_cast<sib1_broadcast::style>(require_choice(
                 "sib1", settings.options.at("sib1"), std::array{ 0, 1, 2, 3 })))
{
    d_pbch.select(d_pci, d_layout);
}

double cell_transmitter::bandwidth_hz() const
{
    return d_mib.n_rb == 6 ? 1.4e6 : d_mib.n_rb * 200e3; // TS 36.104 table 5.6-1
}

span<sample> cell_transmitter::symbol(int slot, int index)
{
    const std::size_t width = d_subcarriers;
    return span<sample>(d_grid).part((slot * d_layout.symbols_per_slot() + index) * width,
                                     width);
}

span<sample> cell_transmitter::centre(int slot, int index)
{
    return symbol(slot, index)
        .part((d_subcarriers - central_subcarriers) / 2, central_subcarriers);
}

bool cell_transmitter::is_sent(int slot, int index) const
{
    const char kind = d_layout.tdd ? tdd_patterns[d_tdd_config][slot / 2] : 'D';
    // DwPTS of special subframe configuration 7, or 5 with the extended prefix.
    const int downlink_symbols = d_layout.extended_cp ? 8 : 10;
    return kind == 'D' || (kind == 'S' && slot % 2 * d_layout.symbols_per_slot() + index <
                                              downlink_symbols);
}

bool cell_transmitter::has_pilots(int slot, int index) const
{
    return (d_mbsfn & mbsfn_bit(d_layout, slot)) == 0 ||
           (slot % 2 == 0 && index < mbsfn_unicast_symbols);
}

void cell_transmitter::render(std::int64_t frame, int antenna, span<sample> out)
{
    d_grid.assign(
        std::size_t{ slots_per_frame } * d_layout.symbols_per_slot() * d_subcarriers, 0);
    add_traffic(frame, antenna);
    add_sync(antenna);
    const auto sfn =
        static_cast<int>(dsp::wrap<std::int64_t>(d_first_sfn + frame, sfn_period));
    add_pbch(sfn, antenna);
    add_sib1(sfn, antenna);
    add_pilots(antenna);

    std::fill(out.begin(), out.end(), 0);
    const float level = 1 / std::sqrt(float{ central_subcarriers });
    for (int slot = 0; slot < slots_per_frame; ++slot)
        for (int index = 0; index < d_layout.symbols_per_slot(); ++index)
            if (is_sent(slot, index))
                d_codec.add(symbol(slot, index),
                            level,
                            d_layout.position(slot, index) * d_oversampling,
                            d_layout.prefix(index) * d_oversampling,
                            out);
}

void cell_transmitter::add_traffic(std::int64_t frame, int port)
{
    dsp::random schedule(d_seed, frame);
    dsp::random data(schedule.bits(), port);
    const float level = 1 / std::sqrt(static_cast<float>(d_ports));
    const int per_slot = d_layout.symbols_per_slot();
    for (int slot = 0; slot < slots_per_frame; slot += 2)
        for (int rb = 0; rb < d_mib.n_rb; ++rb) {
            if (schedule.uniform() >= d_load)
                continue;
            for (int index = 0; index < 2 * per_slot; ++index) {
                std::uint64_t bits = data.bits();
                for (sample& value : symbol(slot, index)
                                         .part(std::size_t{ subcarriers_per_rb } * rb,
                                               subcarriers_per_rb)) {
                    value = level * dsp::gold_sequence::qpsk(bits & 1U, bits & 2U);
                    bits >>= 2;
                }
            }
        }
}

void cell_transmitter::add_sync(int port)
{
    const ofdm::sync_format& format = sync_signals();
    const int guard = (central_subcarriers - format.subcarriers()) / 2;
    for (int half = 0; half < 2; ++half) {
        const auto cleared = [&](frame_layout::place at) {
            const auto band = centre(at.slot + half * slots_per_frame / 2, at.symbol);
            std::fill(band.begin(), band.end(), 0);
            return band.part(guard, format.subcarriers());
        };
        const auto pss = cleared(d_layout.pss());
        const auto sss = cleared(d_layout.sss());
        if (port == 0) {
            const auto& primary = format.primaries[d_pci % 3];
            std::copy(primary.begin(), primary.end(), pss.begin());
            format.secondaries.word(d_pci % 3, d_pci / 3, half, sss);
        }
    }
}

void cell_transmitter::add_pbch(int sfn, int port)
{
    const auto& elements = d_pbch.elements();
    buffer<sample> symbols(elements.size());
    buffer<sample> precoded(elements.size());
    d_pbch.modulate(d_mib, d_ports, sfn, symbols);
    precode(symbols, d_ports, port, precoded);
    for (int index = 0; index < pbch::symbols; ++index)
        std::fill_n(centre(pbch::slot, index).begin(), central_subcarriers, 0);
    for (std::size_t i = 0; i < elements.size(); ++i)
        centre(pbch::slot, elements[i].symbol)[elements[i].subcarrier] = precoded[i];
}

void cell_transmitter::add_sib1(int sfn, int port)
{
    buffer<sample> precoded;
    for (int subframe = 0; subframe < subframes_per_frame; ++subframe)
        for (const burst& sent : d_sib1.bursts(sfn, subframe)) {
            precoded.resize(sent.symbols.size());
            precode(sent.symbols, d_ports, port, precoded);
            for (std::size_t i = 0; i < precoded.size(); ++i)
                symbol(2 * subframe,
                       sent.elements[i].symbol)[sent.elements[i].subcarrier] =
                    precoded[i];
        }
}

void cell_transmitter::add_pilots(int port)
{
    buffer<sample> pilots(d_subcarriers / pilot_spacing);
    for (int slot = 0; slot < slots_per_frame; ++slot)
        for (int index = 0; index < d_layout.symbols_per_slot(); ++index)
            for (int owner = 0; owner < d_ports; ++owner) {
                const int lowest = crs_subcarrier(d_pci, d_layout, owner, slot, index);
                if (lowest < 0 || !has_pilots(slot, index))
                    continue;
                if (owner == port)
                    crs_values(d_pci, d_layout, slot, index, pilots);
                for (int m = 0; m < length(pilots); ++m) // silent on the others' pilots
                    symbol(slot, index)[lowest + m * pilot_spacing] =
                        owner == port ? pilots[m] : 0;
            }
}

} // namespace gr::cellsync::lte
