// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/front_end/conditioner.h"
#include "search/lanes/standard_search.h"

namespace gr::cellsync {

/// Searches one unbroken stretch of the input, at one rate and centre frequency.
class band_search
{
public:
    /// Throws std::invalid_argument for options that cannot be met. `memory` is
    /// that of the calling thread, and must outlive it.
    band_search(const search_options& options,
                const stream_origin& origin,
                scratch& memory,
                search_context::listener on_sighting);

    void push(span<const sample> in);
    void flush();

    const std::vector<std::string>& notes() const { return d_plan.notes; }
    std::vector<std::string> diagnosis() const;

private:
    void advance(bool input_ends);

    search_plan d_plan;
    double d_sample_rate;
    conditioner d_conditioner;
    buffer<sample> d_clean;
    search_context d_context;
    std::vector<standard_search> d_standards;
};

} // namespace gr::cellsync
