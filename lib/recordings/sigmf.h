// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/recording_layout.h"
#include "recordings/sample_writer.h"

namespace gr::cellsync {

/// Writes a SigMF recording. The metadata goes first, so an interrupted one can be read.
class sigmf_writer : public sample_writer
{
public:
    /// `name` may carry either suffix. The facts need a format and a rate.
    sigmf_writer(const std::string& name,
                 const recording_facts& facts,
                 const std::string& description,
                 bool overwrite);
};

} // namespace gr::cellsync
