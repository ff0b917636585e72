// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npbch/mib.h"

#include "dsp/bits.h"
#include "phy/eutra/bands.h"
#include "support/choice.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr std::array<const char*, 4> mode_names{
    "inband-same-pci", "inband-different-pci", "guardband", "standalone"
};
constexpr std::array<int, 4> raster_offsets_hz{ -7500, -2500, 2500, 7500 };

// TS 36.213 table 16.8-1: eutra-CRS-SequenceInfo runs through the blocks below and above
// the centre of a host with an odd number of them, and then with an even number.
struct sequence_run {
    int last;
    int raster_offset_hz;
};
constexpr std::array<sequence_run, 4> sequence_runs{
    { { 6, -7500 }, { 13, 7500 }, { 22, 2500 }, { 31, -2500 } }
};

/// The five bits that depend on the mode.
int details_of(const mib& fields)
{
    if (fields.mode == mib::standalone)
        return 0;
    const int offset =
        require_choice("raster_offset_hz", fields.raster_offset_hz, raster_offsets_hz);
    if (fields.mode == mib::guard_band)
        return offset << 3;
    if (fields.mode == mib::different_pci)
        return (fields.host_has_four_ports ? 1 << 4 : 0) | offset << 2;
    return std::find_if(sequence_runs.begin(),
                        sequence_runs.end(),
                        [&](const sequence_run& run) {
                            return run.raster_offset_hz == fields.raster_offset_hz;
                        })
        ->last;
}

void read_details(int details, mib& fields)
{
    if (fields.mode == mib::guard_band)
        fields.raster_offset_hz = raster_offsets_hz[details >> 3];
    if (fields.mode == mib::different_pci) {
        fields.host_has_four_ports = details >> 4 != 0;
        fields.raster_offset_hz = raster_offsets_hz[details >> 2 & 3];
    }
    if (fields.mode == mib::same_pci)
        fields.raster_offset_hz =
            std::find_if(sequence_runs.begin(),
                         sequence_runs.end(),
                         [&](const sequence_run& run) { return details <= run.last; })
                ->raster_offset_hz;
}

} // namespace

bit_vector mib::pack() const
{
    bit_vector block(6);
    renumber(block, number);
    dsp::append_bits(block, sib1_schedule, 4);
    dsp::append_bits(block, value_tag, 5);
    dsp::append_bits(block, 0, 1); // no access barring
    dsp::append_bits(block, mode, 2);
    dsp::append_bits(block, details_of(*this), 5);
    block.resize(bits);
    return block;
}

void mib::renumber(bit_vector& block, std::int64_t number)
{
    const auto shown = dsp::wrap<std::int64_t>(number, std::int64_t{ 4 } * sfn_period);
    bit_vector start;
    dsp::append_bits(start, shown / frames, 4);
    dsp::append_bits(start, shown / sfn_period, 2);
    std::copy(start.begin(), start.end(), block.begin());
}

std::optional<mib> mib::unpack(span<const std::uint8_t> block)
{
    dsp::bit_reader reader(block);
    mib fields;
    fields.number = frames * reader.read(4);
    fields.number += sfn_period * reader.read(2);
    fields.sib1_schedule = reader.read(4);
    fields.value_tag = reader.read(5);
    reader.skip(1);
    fields.mode = static_cast<operation>(reader.read(2));
    read_details(reader.read(5), fields);
    if (fields.sib1_schedule >= sib1_format::schedules)
        return std::nullopt;
    return fields;
}

mib mib::from_record(const cell& record)
{
    mib fields;
    fields.mode = static_cast<operation>(require_choice(
        "operation_mode", record.operation_mode.value_or("standalone"), mode_names));
    if (fields.mode == standalone) {
        require_choice(
            "raster_offset_hz", record.raster_offset_hz.value_or(0), std::array{ 0 });
        return fields;
    }
    const double off_hz =
        dsp::wrap_centred(record.frequency_hz.value_or(0), eutra::raster_hz);
    const int nearest = std::clamp(static_cast<int>(std::floor(off_hz / 5000)) + 2, 0, 3);
    fields.raster_offset_hz =
        record.raster_offset_hz.value_or(raster_offsets_hz[nearest]);
    details_of(fields);
    return fields;
}

void mib::describe(cell& record) const
{
    record.operation_mode = mode_names[mode];
    record.raster_offset_hz = raster_offset_hz;
}

sib1_format mib::format_of_sib1(int ports) const
{
    const int crs_ports = host_has_four_ports ? eutra::most_ports : ports;
    return { sib1_schedule, mode == same_pci || mode == different_pci ? crs_ports : 0 };
}

} // namespace gr::cellsync::nbiot
