// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/gain_control.h"
#include "scan/radio_habits.h"
#include "scan/soapy_library.h"

namespace gr::cellsync {

/// The gain of a SoapySDR device. Its own automatic gain is never used, because it does
/// not tell what it has chosen.
class radio_gain
{
public:
    radio_gain(SoapySDRDevice* device, const radio_habits& habits);

    /// Over the whole range, as the driver shares it out among its stages. Throws
    /// std::invalid_argument for a gain that the radio does not have.
    void set_as_given(double gain_db);

    /// A control for the steps that set_step() takes.
    gain_control control() const { return { d_steps_db, d_usual_db }; }

    /// Returns the gain that it has led to. An RF amplifier that is either on or off
    /// stays off: a strong signal can ruin it.
    double set_step(double gain_db);

private:
    struct stage {
        std::string name;
        SoapySDRRange range;
    };

    SoapySDRDevice* d_device;
    SoapySDRRange d_range;
    std::vector<stage> d_stages; ///< those beside such an amplifier, if there is one
    std::vector<double> d_steps_db;
    double d_usual_db;
};

} // namespace gr::cellsync
