// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pbch/mib.h"

#include "dsp/bits.h"
#include "support/choice.h"

#include <array>

namespace gr::cellsync::lte {

namespace {
const std::array<int, 6> bandwidths_rb{ 6, 15, 25, 50, 75, 100 };
const std::array<std::string, 2> phich_durations{ "normal", "extended" };
const std::array<std::string, 4> phich_resources{ "1/6", "1/2", "1", "2" };
} // namespace

bit_vector mib::pack() const
{
    bit_vector block;
    dsp::append_bits(block, require_choice("n_rb", n_rb, bandwidths_rb), 3);
    dsp::append_bits(block, phich_extended ? 1 : 0, 1);
    dsp::append_bits(block, phich_resource, 2);
    dsp::append_bits(block, sfn / 4, 8);
    dsp::append_bits(block, spare, 10);
    return block;
}

std::optional<mib> mib::unpack(span<const std::uint8_t> block)
{
    dsp::bit_reader reader(block);
    const int bandwidth = reader.read(3);
    if (bandwidth >= length(bandwidths_rb))
        return std::nullopt;
    mib fields;
    fields.n_rb = bandwidths_rb[bandwidth];
    fields.phich_extended = reader.read_flag();
    fields.phich_resource = reader.read(2);
    fields.sfn = 4 * reader.read(8);
    fields.spare = reader.read(10);
    return fields;
}

mib mib::from_record(const cell& record)
{
    mib fields;
    fields.n_rb =
        bandwidths_rb[require_choice("n_rb", record.n_rb.value_or(6), bandwidths_rb)];
    fields.phich_extended = require_choice("phich_duration",
                                           record.phich_duration.value_or("normal"),
                                           phich_durations) == 1;
    fields.phich_resource = require_choice(
        "phich_resource", record.phich_resource.value_or("1"), phich_resources);
    return fields;
}

void mib::describe(cell& record) const
{
    record.n_rb = n_rb;
    record.phich_duration = phich_durations[phich_extended ? 1 : 0];
    record.phich_resource = phich_resources[phich_resource];
}

} // namespace gr::cellsync::lte
