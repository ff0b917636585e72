// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/search_controller_messages.h"

#include "scan/dwell_spectrum.h"

namespace gr::cellsync {

namespace {

constexpr int spectrum_bins = 256;

void add(pmt::pmt_t& fields, const char* key, const pmt::pmt_t& value)
{
    fields = pmt::dict_add(fields, pmt::intern(key), value);
}

} // namespace

pmt::pmt_t command_message(double center_hz, bool asks_for_tag)
{
    auto fields = pmt::make_dict();
    add(fields, "freq", pmt::from_double(center_hz));
    if (asks_for_tag)
        add(fields, "tag", pmt::PMT_T);
    return fields;
}

pmt::pmt_t status_message(const std::string& state, const controller& control)
{
    auto fields = pmt::make_dict();
    add(fields, "state", pmt::intern(state));
    add(fields, "center_hz", pmt::from_double(*control.current().search.center_hz));
    add(fields, "swept", pmt::from_double(control.share_swept()));
    add(fields, "round", pmt::from_long(control.rounds() + 1));
    if (control.lock())
        add(fields, "clock_ppm", pmt::from_double(control.lock()->ppm));
    std::vector<double> ends_hz;
    for (const carrier_group& range : joined(control.plan().carriers))
        ends_hz.insert(ends_hz.end(), { range.low_hz, range.high_hz });
    add(fields, "ranges_hz", pmt::init_f64vector(ends_hz.size(), ends_hz));
    return fields;
}

pmt::pmt_t spectrum_message(const scanner::capture& dwell)
{
    auto fields = pmt::make_dict();
    const std::vector<float> powers_db = dwell_spectrum_db(dwell.samples, spectrum_bins);
    add(fields, "center_hz", pmt::from_double(*dwell.search.center_hz));
    add(fields, "sample_rate", pmt::from_double(dwell.search.sample_rate));
    add(fields, "time_s", pmt::from_double(dwell.start_s));
    add(fields, "power_dbfs", pmt::init_f32vector(powers_db.size(), powers_db));
    return fields;
}

} // namespace gr::cellsync
