// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/repeated_block.h"
#include "standards/nbiot/findings.h"

namespace gr::cellsync::nbiot {

/// The shared channel as far as it carries SIB1-NB: TS 36.211 10.2.3, TS 36.212 6.4.2 and
/// TS 36.213 16.4.1. A repetition is cut into eight parts, sent in every other frame.
class npdsch
{
public:
    /// The format's schedule must be one of the twelve.
    npdsch(int id, int ports, sib1_format format);

    /// Without the CRC.
    static int block_bits(int schedule);

    span<const int> elements() const { return d_elements; }
    int first_symbol() const { return d_elements.front() / subcarriers; }
    bool is_sent_in(int sfn) const { return part_in(sfn).has_value(); }

    /// Writes what one port sends in such a frame. The message must fit the block.
    void modulate(bit_vector message, int port, int sfn, subframe_grid& grid) const;

    /// Adds such a frame's soft bits to those before.
    void add(span<const float> soft, int sfn);

    /// Empty unless the CRC is good.
    std::optional<bit_vector> decode();

private:
    std::optional<int> part_in(int sfn) const;
    buffer<float> scrambling(int sfn, int part) const;
    int part_bits() const { return 2 * length(d_elements); }

    int d_id;
    int d_ports;
    int d_schedule;
    eutra::repeated_block d_code;
    std::vector<int> d_elements;
    buffer<float> d_sums;
};

} // namespace gr::cellsync::nbiot
