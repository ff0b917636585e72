// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/eutra/access_info.h"

#include "core/band_use.h"
#include "core/plmn.h"
#include "dsp/types.h"
#include "phy/eutra/bands.h"
#include "support/errors.h"

#include <cmath>

namespace gr::cellsync::eutra {

namespace {

constexpr int no_band = 15; // reserved in TS 36.101 table 5.5-1

/// That of the cell's channel, or else the likeliest that holds its frequency.
int band_of(const cell& record, bool tdd)
{
    const std::string country = plmns_to_send(record).front().mcc;
    std::optional<int> best;
    for (const channel_run& run : channels()) {
        const double index =
            record.channel ? *record.channel - run.first_channel
                           : std::round((record.frequency_hz.value_or(0) - run.first_hz) /
                                        run.spacing_hz);
        if (index >= 0 && index < run.count &&
            tdd == (run.duplex == std::string("TDD")) &&
            (!best || band_rank(run.band, country) < band_rank(*best, country)))
            best = run.band;
    }
    return best.value_or(no_band); // SIB1 has no way to name none
}

} // namespace

access_info access_info::from_record(const cell& record, bool tdd)
{
    access_info fields;
    fields.plmns = plmns_to_send(record);
    require_range("the number of plmns", length(fields.plmns), 1, most_plmns);
    fields.area_code = require_range(
        "area_code", record.area_code.value_or(1), 0, (1 << area_code_bits) - 1);
    fields.cell_identity =
        require_bits("cell_identity", record.cell_identity.value_or(1), identity_bits);
    fields.band = require_range(
        "band", record.band.value_or(band_of(record, tdd)), 1, highest_band);
    return fields;
}

void access_info::describe(cell& record) const
{
    record.mcc = plmns.front().mcc;
    record.mnc = plmns.front().mnc;
    record.plmns = plmns;
    record.area_code = area_code;
    record.cell_identity = cell_identity;
    if (band != no_band)
        record.band = band;
}

} // namespace gr::cellsync::eutra
