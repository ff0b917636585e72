// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/pmt_records.h"

#include "blocks/pmt_codec.h"

namespace gr::cellsync {

pmt::pmt_t to_pmt(const cell& record) { return encode(record); }

cell cell_from_pmt(const pmt::pmt_t& dictionary) { return decoded<cell>(dictionary); }

pmt::pmt_t to_pmt(const tuning& stream) { return encode(stream); }

tuning tuning_from_pmt(const pmt::pmt_t& dictionary)
{
    return decoded<tuning>(dictionary);
}

} // namespace gr::cellsync
