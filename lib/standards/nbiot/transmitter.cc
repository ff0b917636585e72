// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/transmitter.h"

#include "dsp/gold.h"
#include "dsp/kernels.h"
#include "dsp/random.h"
#include "standards/nbiot/sib1/message.h"
#include "standards/nbiot/waveform.h"
#include "support/choice.h"
#include "support/errors.h"

namespace gr::cellsync::nbiot {

namespace {

bit_vector sib1_of(const cell& record)
{
    const mib::operation mode = mib::from_record(record).mode;
    return pack_sib1(eutra::access_info::from_record(record, false),
                     mode == mib::same_pci || mode == mib::different_pci,
                     mode == mib::same_pci);
}

mib mib_of(const transmitter_config& settings)
{
    mib fields = mib::from_record(settings.record);
    fields.value_tag = 1; // so that the block is never all zeros
    fields.host_has_four_ports = require_choice("host_ports",
                                                settings.options.at("host_ports"),
                                                std::array{ 0, 4 }) == 1;
    if (fields.host_has_four_ports && fields.mode != mib::different_pci)
        throw std::invalid_argument(
            "host_ports needs the operation_mode inband-different-pci");
    fields.sib1_schedule =
        require_choice("sib1_schedule",
                       settings.options.at("sib1_schedule"),
                       std::array{ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 });
    while (npdsch::block_bits(fields.sib1_schedule) < length(sib1_of(settings.record)))
        fields.sib1_schedule += 3;
    return fields;
}

} // namespace

cell_transmitter::cell_transmitter(const transmitter_config& settings)
    : d_id(require_range("id", settings.record.id, 0, cell_ids - 1)),
      d_ports(require_range("ports", settings.record.ports.value_or(1), 1, most_ports)),
      d_first_sfn(
          require_range("sfn", settings.record.sfn.value_or(0), 0, sfn_period - 1)),
      d_load(require_range("load", settings.options.at("load"), 0.0, 1.0)),
      d_sparse_pilots(require_choice("sparse_pilots",
                                     settings.options.at("sparse_pilots"),
                                     std::array{ 0, 1 }) == 1),
      d_seed(settings.seed),
      d_mib(mib_of(settings)),
      d_sib1(sib1_of(settings.record)),
      d_crs_ports(d_mib.format_of_sib1(d_ports).crs_ports),
      d_pilots(d_id),
      d_npbch(d_id),
      d_npdsch(d_id, d_ports, d_mib.format_of_sib1(d_ports))
{
}

void cell_transmitter::render(std::int64_t frame, int antenna, span<sample> out)
{
    for (int subframe = 0; subframe < subframes; ++subframe) {
        subframe_grid grid = fill(d_first_sfn + frame, subframe, antenna);
        dsp::scale(grid, 1 / std::sqrt(float{ subcarriers }), grid.data());
        for (int symbol = 0, first = 0; symbol < symbols; ++symbol) {
            for (int k = 0; k < subcarriers; ++k)
                if (d_crs_ports > 0 && (symbol < control_symbols ||
                                        is_host_pilot(d_id, d_crs_ports, symbol, k)))
                    grid[element(symbol, k)] = 0;
            const int end = symbol_position(symbol) + fft_size;
            write_symbol(span<const sample>(grid).part(element(symbol, 0), subcarriers),
                         out.part(subframe * subframe_samples + first, end - first));
            first = end;
        }
    }
}

/// `count` runs on where the frame number wraps.
subframe_grid cell_transmitter::fill(std::int64_t count, int subframe, int port) const
{
    const auto sfn = static_cast<int>(dsp::wrap<std::int64_t>(count, sfn_period));
    const pilot_chance chance = chance_of_pilots(sfn * subframes + subframe);
    subframe_grid grid{};
    if (chance == pilot_chance::never) {
        if (port == 0)
            add_sync(sfn, subframe, grid);
        return grid;
    }
    if (d_sparse_pilots &&
        chance > (d_crs_ports > 0 ? pilot_chance::always : pilot_chance::unless_in_band))
        return grid;

    if (subframe == npbch_subframe)
        d_npbch.modulate({ d_mib.pack(), d_ports }, port, count, grid);
    else if (subframe == sib1_subframe && d_npdsch.is_sent_in(sfn))
        d_npdsch.modulate(d_sib1, port, sfn, grid);
    else
        add_traffic(count * subframes + subframe, port, grid);
    d_pilots.write(d_ports, port, subframe, grid);
    return grid;
}

void cell_transmitter::add_sync(int sfn, int subframe, subframe_grid& grid) const
{
    if (subframe == nsss_subframe) {
        const nsss_values values = nsss(d_id, sfn);
        std::copy(values.begin(), values.end(), &grid[element(control_symbols, 0)]);
        return;
    }
    for (int index = 0; index < sync_symbols; ++index)
        dsp::scale(
            npss_symbol(), npss_cover[index], &grid[element(control_symbols + index, 0)]);
}

void cell_transmitter::add_traffic(std::int64_t subframe,
                                   int port,
                                   subframe_grid& grid) const
{
    dsp::random schedule(d_seed, subframe);
    if (schedule.uniform() >= d_load)
        return;
    dsp::random data(schedule.bits(), port);
    const float level = 1 / std::sqrt(static_cast<float>(d_ports));
    for (sample& value : grid) {
        const std::uint64_t bits = data.bits();
        value = level * dsp::gold_sequence::qpsk(bits & 1U, bits & 2U);
    }
}

} // namespace gr::cellsync::nbiot
