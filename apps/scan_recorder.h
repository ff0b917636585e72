// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/sigmf.h"
#include "scan/scanner.h"

#include <gr_cellsync/survey.h>

#include <filesystem>

namespace gr::cellsync::app {

/// Saves what a scan searches: one SigMF recording for each unbroken stretch, named as
/// 0007_806.050MHz. The numbers go on from those that the folder holds.
class scan_recorder
{
public:
    /// Makes the folder. Throws std::invalid_argument when it cannot be written to.
    explicit scan_recorder(const std::string& folder);

    /// `taken` is when and where the dwell began.
    void write(const scanner::capture& dwell, const whereabouts& taken);

private:
    std::filesystem::path d_folder;
    long d_number = 0;
    std::optional<sigmf_writer> d_writer;
};

} // namespace gr::cellsync::app
