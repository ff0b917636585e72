// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/cell.h>

namespace gr::cellsync::utra {

/// The BCH blocks of a generated cell. Every 80 ms it sends the MIB, SIB3, SIB1 and an
/// empty block. The SIBs end after the fields that name the cell.
class broadcast
{
public:
    /// Sends the record's operators (else 001-01), area code (else 1) and cell identity
    /// (else its id). Throws std::invalid_argument for one that does not fit its field.
    explicit broadcast(const cell& record);

    /// The block that is on the air during a frame, counted from the one that the
    /// record's `sfn` numbers.
    bit_vector block(std::int64_t frame) const;

    /// The number of that frame.
    int sfn(std::int64_t frame) const;

private:
    int d_first_sfn;
    std::vector<bit_vector> d_payloads; ///< of one cycle
};

} // namespace gr::cellsync::utra
