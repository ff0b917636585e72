// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <deque>
#include <list>
#include <memory>
#include <mutex>

namespace gr::cellsync {

/// Carries the spectra of a front_end's whole band past the narrow stages, to one that
/// needs them. The buffers between the two blocks bound its length.
class band_queue
{
public:
    /// `position` is that of the stages' stream from which on they are needed.
    void push(std::int64_t position, span<const sample> bins)
    {
        const std::lock_guard lock(d_mutex);
        d_spectra.emplace_back(position, std::vector<sample>(bins.begin(), bins.end()));
    }

    /// The next that is needed before `end`; empty without one.
    std::vector<sample> pop(std::int64_t end)
    {
        const std::lock_guard lock(d_mutex);
        if (d_spectra.empty() || d_spectra.front().first >= end)
            return {};
        std::vector<sample> bins = std::move(d_spectra.front().second);
        d_spectra.pop_front();
        return bins;
    }

private:
    std::mutex d_mutex;
    std::deque<std::pair<std::int64_t, std::vector<sample>>> d_spectra;
};

/// What a front_end is to those stages.
class band_sender
{
public:
    virtual ~band_sender() = default;

    /// It is filled for as long as the caller holds it.
    std::shared_ptr<band_queue> subscribe()
    {
        const std::lock_guard lock(d_mutex);
        auto queue = std::make_shared<band_queue>();
        d_queues.remove_if([](const auto& each) { return each.expired(); });
        d_queues.push_back(queue);
        return queue;
    }

protected:
    void send(std::int64_t position, span<const sample> bins)
    {
        const std::lock_guard lock(d_mutex);
        for (const auto& each : d_queues)
            if (const auto queue = each.lock())
                queue->push(position, bins);
    }

private:
    std::mutex d_mutex;
    std::list<std::weak_ptr<band_queue>> d_queues;
};

} // namespace gr::cellsync
