// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "core/finding.h"

#include <memory>

namespace gr::cellsync {

/// What a stage has found in one dwell, best first.
class finding_list
{
public:
    virtual ~finding_list() = default;
    virtual std::size_t size() const = 0;
    virtual const finding& operator[](std::size_t index) const = 0;
};

template <class Result>
struct results_of : finding_list {
    std::vector<Result> items;

    std::size_t size() const override { return items.size(); }
    const finding& operator[](std::size_t index) const override { return items[index]; }
};

/// One step of a search, whatever it takes and finds. The command, the one-block searcher
/// and the stage's own block all run the same object. It owns no thread, and keeps its
/// small buffers between calls; the large ones are the dwell's scratch memory.
class stage
{
public:
    virtual ~stage() = default;

    /// What the stage finds, such as "pss": the key of its stream tags.
    virtual const char* name() const = 0;

    /// `earlier` is from the stage before; a first stage ignores it. The results are
    /// valid until the next call.
    virtual const finding_list& run(const dwell& input, const finding_list& earlier) = 0;

    /// A curve from the last call, for a plot.
    virtual span<const float> metric() const = 0;
};

/// A stage that searches the samples with nothing known.
template <class Out>
class first_stage : public stage
{
public:
    using earlier_result = finding; // of which there are none
    using output = Out;

    /// Appends its findings to `out`, best first.
    virtual void process(const dwell& input, std::vector<Out>& out) = 0;

    const finding_list& run(const dwell& input, const finding_list& /*earlier*/) final
    {
        d_results.items.clear();
        process(input, d_results.items);
        return d_results;
    }

private:
    results_of<Out> d_results;
};

/// A stage that tests the findings of the one before. It is called only with some.
template <class In, class Out>
class later_stage : public stage
{
public:
    using earlier_result = In;
    using output = Out;

    /// Appends those that pass to `out`, best first.
    virtual void
    process(const dwell& input, span<const In> in, std::vector<Out>& out) = 0;

    const finding_list& run(const dwell& input, const finding_list& earlier) final
    {
        d_results.items.clear();
        process(
            input, dynamic_cast<const results_of<In>&>(earlier).items, d_results.items);
        return d_results;
    }

private:
    results_of<Out> d_results;
};

using stage_list = std::vector<std::unique_ptr<stage>>;

} // namespace gr::cellsync
