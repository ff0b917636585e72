// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <limits>
#include <string>
#include <vector>

namespace gr::cellsync {

/// The habits of a driver, for the simulated radio to take on. docs/without-a-radio.md
/// lists them; all but the RTL-SDR's come from reading the drivers.
struct radio_model {
    enum class time_kind { none, exact, counts_bytes };
    enum class end_kind { error, timeouts, empty_reads };

    struct gain_stage {
        std::string name;
        double low_db;
        double high_db;
        double step_db;
    };

    std::string name = "simulated"; ///< that of the driver
    double min_hz = 24e6;
    double max_hz = 6e9;

    double highest_rate = 30.72e6;
    std::vector<double> listed_rates = {}; ///< none for a range
    bool takes_only_listed = false;
    double master_clock_hz = 0; ///< which moves to suit any rate
    double carried_rate = std::numeric_limits<double>::infinity();

    std::size_t buffer_samples = 16384;
    int buffers = 0; ///< in its queue; 0 for no end
    bool reports_overflow = true;
    bool heeds_timeout = true;
    time_kind time = time_kind::exact;
    end_kind when_unplugged = end_kind::error;

    std::vector<gain_stage> stages = { { "TUNER", 0, 50, 0 } };
    double first_gain_db = 20; ///< of the first stage
    double unity_gain_db = 20;
    bool has_automatic_gain = true;
    std::vector<std::string> antennas = { "RX" };

    /// Throws std::invalid_argument, listing the names, for an unknown one.
    static radio_model named(const std::string& driver);

    /// What an input loses at a frequency that it is not made for.
    static double antenna_loss_db(const std::string& antenna, double frequency_hz);
};

} // namespace gr::cellsync
