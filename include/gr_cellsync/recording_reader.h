// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>

#include <complex>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace gr::cellsync {

class recording;

/// Reads any recording that `cellsync search` does: see docs/recordings.md.
class CELLSYNC_API recording_reader
{
public:
    /// What is given overrides what the file says. Throws std::invalid_argument when it
    /// cannot be opened, or its format or rate stays unknown.
    explicit recording_reader(const std::string& path,
                              std::optional<double> sample_rate = {},
                              std::optional<double> center_hz = {},
                              const std::string& format = "");
    ~recording_reader();

    double sample_rate() const;

    /// Of the next sample.
    std::optional<double> center_hz() const;
    std::optional<double> utc_s() const;                    ///< since 1970
    std::optional<std::pair<double, double>> place() const; ///< latitude and longitude

    /// In samples; empty for a pipe or a compressed file.
    std::optional<std::uint64_t> size() const;

    /// What was assumed, and what looks wrong.
    std::vector<std::string> notes() const;

    void skip(std::uint64_t count);

    /// The next `count` samples. Fewer come before a retune or a loss, and none at the
    /// end.
    std::vector<std::complex<float>> read(std::uint64_t count);

private:
    std::unique_ptr<recording> d_recording;
};

/// One name for each recording in `paths`: both files of a SigMF pair count once, and an
/// archive of several recordings gives ARCHIVE/NAME for each.
CELLSYNC_API std::vector<std::string>
list_recordings(const std::vector<std::string>& paths);

/// Reads "806M", "1.92e6" or "150 kHz"; empty unless all of the text is such a number.
CELLSYNC_API std::optional<double> read_quantity(const std::string& text);

} // namespace gr::cellsync
