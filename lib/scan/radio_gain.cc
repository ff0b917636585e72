// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/radio_gain.h"

#include "support/errors.h"
#include "support/text.h"

#include <cmath>

namespace gr::cellsync {

namespace {

constexpr const char* amplifier = "AMP";
constexpr double step_db = 8;
constexpr double usual_share = 0.6; // of the range

double width_of(const SoapySDRRange& range) { return range.maximum - range.minimum; }

} // namespace

radio_gain::radio_gain(SoapySDRDevice* device, const radio_habits& habits)
    : d_device(device), d_range(SOAPY(Device_getGainRange)(device, rx, 0))
{
    if (SOAPY(Device_hasGainMode)(device, rx, 0))
        require_radio(SOAPY(Device_setGainMode)(device, rx, 0, false),
                      "set its gain mode");

    SoapySDRRange range = d_range;
    const auto names = soapy_names(device, SOAPY(Device_listGains));
    if (names.size() > 1 && std::count(names.begin(), names.end(), amplifier) > 0) {
        range = {};
        for (const std::string& name : names)
            if (name != amplifier) {
                d_stages.push_back(
                    { name,
                      SOAPY(Device_getGainElementRange)(device, rx, 0, name.c_str()) });
                range.maximum += width_of(d_stages.back().range);
            }
    }

    // A driver that starts well within its range has chosen for itself.
    d_usual_db = SOAPY(Device_getGain)(device, rx, 0);
    const double share = (d_usual_db - range.minimum) / width_of(range);
    if (!(share > 0.35 && share < 0.75))
        d_usual_db = range.minimum + 2 * std::round(usual_share * width_of(range) / 2);

    const std::string tuner =
        lower_case(soapy_text(SOAPY(Device_getHardwareKey)(device)));
    if (!habits.gains_db.empty() && tuner.find(habits.tuner) != std::string::npos) {
        d_steps_db = habits.gains_db;
        return;
    }
    const auto steps_in = [](double span_db) {
        return static_cast<int>(std::clamp(span_db / step_db, 0.0, 20.0));
    };
    for (int step = -steps_in(d_usual_db - range.minimum);
         step <= steps_in(range.maximum - d_usual_db);
         ++step)
        d_steps_db.push_back(d_usual_db + step * step_db);
}

void radio_gain::set_as_given(double gain_db)
{
    require_range("this radio's gain", gain_db, d_range.minimum, d_range.maximum);
    require_radio(SOAPY(Device_setGain)(d_device, rx, 0, gain_db), "set its gain");
}

double radio_gain::set_step(double gain_db)
{
    if (d_stages.empty()) {
        require_radio(SOAPY(Device_setGain)(d_device, rx, 0, gain_db), "set its gain");
        const double told_db = SOAPY(Device_getGain)(d_device, rx, 0);
        return std::abs(told_db - gain_db) < step_db / 2 ? told_db : gain_db;
    }
    const auto set = [this](const char* name, double stage_db) {
        require_radio(SOAPY(Device_setGainElement)(d_device, rx, 0, name, stage_db),
                      "set its gain");
    };
    set(amplifier, 0);
    double left_db = gain_db;
    for (std::size_t index = 0; index < d_stages.size(); ++index) {
        const SoapySDRRange& range = d_stages[index].range;
        const double step = range.step > 0 ? range.step : 1;
        const double share_db = left_db / static_cast<double>(d_stages.size() - index);
        const double stage_db =
            std::clamp(std::round(share_db / step) * step, 0.0, width_of(range));
        set(d_stages[index].name.c_str(), range.minimum + stage_db);
        left_db -= stage_db;
    }
    return gain_db - left_db;
}

} // namespace gr::cellsync
