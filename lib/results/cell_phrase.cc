// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/cell_phrase.h"

#include "core/plmn.h"
#include "standards/list.h"
#include "support/text.h"

#include <cmath>

namespace gr::cellsync {

std::string cell_phrase(const cell& record)
{
    const standard* const kind = standard_of(record);
    std::string phrase = (kind != nullptr ? kind->title : record.standard) + " " +
                         std::to_string(record.id);
    if (record.frequency_hz)
        phrase += " at " + number_text(*record.frequency_hz / 1e6) + " MHz";
    else if (!std::isnan(record.offset_hz))
        phrase += " at an offset of " + fixed_text(record.offset_hz / 1e3, 1) + " kHz";
    for (const plmn& network : plmns_of(record))
        phrase += ", " + plmn_text(network);
    return phrase;
}

} // namespace gr::cellsync
