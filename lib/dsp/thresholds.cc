// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/thresholds.h"

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>

namespace gr::cellsync::dsp {

namespace {
using plain_doubles =
    boost::math::policies::policy<boost::math::policies::promote_double<false>>;
}

double power_sum_threshold(double terms, double false_alarm_probability)
{
    return boost::math::gamma_q_inv(terms, false_alarm_probability, plain_doubles());
}

double normal_threshold(double false_alarm_probability)
{
    return std::sqrt(2.0) *
           boost::math::erfc_inv(2 * false_alarm_probability, plain_doubles());
}

double match_score(double explained_share, double count)
{
    if (!(explained_share > 0)) // also 0/0, from silence
        return 0;
    // The share follows Beta(1, count - 1), whose tail is (1 - share)^(count - 1).
    return -(count - 1) * std::log(std::max(1 - explained_share, 1e-6));
}

} // namespace gr::cellsync::dsp
