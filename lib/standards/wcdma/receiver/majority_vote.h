// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

namespace gr::cellsync::wcdma {

/// Backs a step that reaches no firm decision: it takes each frame's own decision, and
/// names the one that enough of them share.
class majority_vote
{
public:
    explicit majority_vote(int needed) : d_needed(needed) {}

    void reset() { d_votes.clear(); }
    void cast(int choice) { d_votes.push_back(choice); }

    std::optional<int> winner() const
    {
        std::optional<int> best;
        std::ptrdiff_t most = d_needed - 1;
        for (const int choice : d_votes) {
            const auto count = std::count(d_votes.begin(), d_votes.end(), choice);
            if (count > most) {
                most = count;
                best = choice;
            }
        }
        return best;
    }

private:
    int d_needed;
    std::vector<int> d_votes;
};

} // namespace gr::cellsync::wcdma
