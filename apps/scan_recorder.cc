// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan_recorder.h"

#include "support/text.h"

#include <unistd.h>

#include <charconv>
#include <cstring>

namespace gr::cellsync::app {

scan_recorder::scan_recorder(const std::string& folder) : d_folder(folder)
{
    std::error_code error;
    std::filesystem::create_directories(d_folder, error);
    if (error || ::access(folder.c_str(), R_OK | W_OK) != 0)
        throw std::invalid_argument("cannot record into " + in_quotes(folder) + ": " +
                                    (error ? error.message() : std::strerror(errno)));
    for (const auto& entry : std::filesystem::directory_iterator(d_folder)) {
        const std::string name = entry.path().filename();
        int number = 0;
        std::from_chars(name.data(), name.data() + name.size(), number);
        if (name.find("MHz.sigmf-") != std::string::npos)
            d_number = std::max<long>(d_number, number);
    }
}

void scan_recorder::write(const scanner::capture& dwell, const whereabouts& taken)
{
    if (!dwell.follows_last) {
        std::string name = std::to_string(++d_number);
        name.insert(0, 4 - std::min<std::size_t>(4, name.size()), '0');
        name += "_" + fixed_text(*dwell.search.center_hz / 1e6, 3) + "MHz";
        // Samples that were scaled, to make up for a gain, do not suit 16 bits.
        recording_facts facts{ &find_sample_format(dwell.is_scaled ? "cf32" : "ci16"),
                               dwell.search.sample_rate,
                               dwell.search.center_hz,
                               taken.utc_s };
        if (taken.latitude && taken.longitude)
            facts.where = { *taken.latitude, *taken.longitude };
        d_writer.emplace(d_folder / name,
                         facts,
                         "From " + fixed_text(dwell.start_s, 3) + " s into a scan",
                         false);
    }
    d_writer->write(dwell.samples);
}

} // namespace gr::cellsync::app
