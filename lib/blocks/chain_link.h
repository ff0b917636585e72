// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/setup.h"
#include "core/standard.h"
#include "search/front_end/band_memory.h"
#include "search/front_end/tuning.h"

namespace gr::cellsync {

/// A stage as one link of a chain of blocks, on an unbroken stretch of one tuning. It
/// keeps the samples, and takes and gives findings in the stream's own terms, also when
/// the stage must see the stream with I and Q swapped. Positions count from the
/// flowgraph's start.
class chain_link
{
public:
    /// All that the block's parameters decide.
    struct design {
        /// Throws std::invalid_argument.
        design(stage_setup given_setup, stage_options given_options);

        stage_setup setup;
        stage_options options;
        const search_mode* mode;
        std::vector<std::string> order; ///< the names of the chain's stages
        std::string name;
        std::string followed; ///< the name of the stage before; empty for a first one
    };

    struct result {
        pmt::pmt_t tag;
        sighting latest;
    };

    /// The stretch begins at `first`. It has the whole band only if that is where the
    /// front end began it.
    chain_link(design chosen, const tuning& stream, std::int64_t first, bool gets_band);

    /// The same stage with other settings, in the same mode. The samples are kept.
    void redesign(design chosen);

    std::int64_t end() const { return d_first + d_samples.end(); }
    void push(span<const sample> in) { d_samples.push(in); }
    void push_spectrum(span<const sample> bins);

    /// For a first stage: where its dwell ends, unless the stretch ends sooner.
    std::int64_t dwell_end() const { return d_first + d_clock.next_end(); }
    /// Ends the dwell at the last sample.
    std::vector<result> search_dwell(bool may_search);

    /// For a later one: tests the findings in these tags, which are of one dwell.
    std::vector<result> test(const std::vector<pmt::pmt_t>& tags);

    span<const float> curve() const { return d_stage->work().metric(); }

private:
    /// The band as the stage sees it.
    class shifted_band;

    dwell fetch(interval seen, bool swapped);
    bool chain_confirms(interval seen, bool swapped);
    void see_swapped(bool swapped);
    std::vector<result> run(interval seen);

    design d_design;
    tuning d_stream;
    std::int64_t d_first;
    std::unique_ptr<tagged_stage> d_stage;
    dwell_clock d_clock;
    std::int64_t d_dwells = 0;
    look_back d_samples;
    std::optional<band_memory> d_band;
    bool d_swapped = false;
    scratch d_memory;
};

} // namespace gr::cellsync
