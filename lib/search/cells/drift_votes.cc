// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/cells/drift_votes.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr double least_error_ppm = 0.05; // so that no one dwell outweighs all others
constexpr double warming_ppm = 2;        // by which a crystal may move, beyond the errors
constexpr std::size_t most_parties = 4;

} // namespace

clock_estimate drift_votes::party::mean() const
{
    // Votes that scatter more than their errors allow have larger errors.
    const double ppm = weighted_ppm / weight;
    const double excess =
        (weighted_squares - ppm * weighted_ppm) / std::max(votes - 1, 1);
    return { ppm, std::sqrt(std::max(excess, 1.0) / weight) };
}

void drift_votes::add(const clock_estimate& measured, double fresh_share)
{
    auto joined =
        std::find_if(d_parties.begin(), d_parties.end(), [&](const party& each) {
            return std::abs(each.mean().ppm - measured.ppm) <
                   each.mean().margin_ppm() + measured.margin_ppm() + warming_ppm;
        });
    if (joined == d_parties.end()) {
        d_parties.resize(std::min(d_parties.size(), most_parties - 1));
        joined = d_parties.emplace(d_parties.end());
    }
    const double weight =
        fresh_share * std::pow(std::max(measured.error_ppm, least_error_ppm), -2);
    ++joined->votes;
    joined->weight += weight;
    joined->weighted_ppm += weight * measured.ppm;
    joined->weighted_squares += weight * measured.ppm * measured.ppm;
    for (; joined != d_parties.begin() && joined->votes > (joined - 1)->votes; --joined)
        std::iter_swap(joined, joined - 1);
}

std::optional<clock_estimate> drift_votes::result() const
{
    if (d_parties.empty() ||
        (d_parties.size() > 1 && d_parties[0].votes < 2 * d_parties[1].votes))
        return std::nullopt;
    return d_parties.front().mean();
}

} // namespace gr::cellsync
