// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sib1/broadcast.h"

#include "standards/nr/coding/ldpc.h"

namespace gr::cellsync::nr {

namespace {

constexpr int usual_block_bits = 640; // real messages have more parts than ours
constexpr int usual_mcs = 4;
constexpr int late_time_row = 5; // from symbol 9 or 10

} // namespace

sib1_broadcast::sib1_broadcast(int pci,
                               const coreset& area,
                               const sib1& fields,
                               style way)
    : d_pci(pci), d_area(area), d_style(way), d_control(pci, area)
{
    d_grant.time_row = control_end(area) > area.first_dmrs_symbol ? late_time_row : 0;
    d_grant.is_interleaved = way == style::varied;
    d_grant.mcs = usual_mcs;
    while (d_grant.block_bits(area) < usual_block_bits)
        ++(d_grant.rb_count < area.n_rb ? d_grant.rb_count : d_grant.mcs);
    bit_vector block = fields.bits();
    block.resize(d_grant.block_bits(area));
    d_word = ldpc_code(length(block)).encode(block);
}

void sib1_broadcast::send(int beam, int slot, int turn, slot_grid& grid) const
{
    constexpr std::array versions{ 0, 2, 3, 1 };
    const bool is_varied = d_style == style::varied;
    grant given = d_grant;
    given.rv = is_varied ? versions[turn % versions.size()] : 0;
    const auto& which =
        is_varied ? d_control.candidates().back() : d_control.candidates().front();
    d_control.elements(which, slot, d_area.first_symbol(beam))
        .send(d_control.encode(given, which), grid);

    const allocation shared = shared_channel(d_pci, d_area, slot, given);
    bit_vector bits;
    for (const int source :
         ldpc_code(given.block_bits(d_area)).sources(given.rv, shared.bit_count()))
        bits.push_back(d_word[source]);
    shared.send(bits, grid);
}

} // namespace gr::cellsync::nr
