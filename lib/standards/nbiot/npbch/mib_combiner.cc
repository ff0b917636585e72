// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npbch/mib_combiner.h"

namespace gr::cellsync::nbiot {

namespace {

int ports_of(int form) { return 1 + form % most_ports; }
bool is_rotated(int form) { return form >= most_ports; }

} // namespace

mib_combiner::mib_combiner(int id, double false_alarm_probability)
    : d_npbch(id),
      d_false_alarm_probability(false_alarm_probability / (forms * npbch::parts))
{
}

void mib_combiner::add(std::int64_t count,
                       const subframe_grid& grid,
                       channel& paths,
                       int subframe)
{
    if (count < d_next_count)
        return;
    d_next_count = count + 1;
    const std::int64_t part = count / nsss_period;
    for (int lead = 0; lead < npbch::parts; ++lead) {
        if (const auto period = (part + lead) / npbch::parts;
            period != d_alignments[lead].period) {
            decode(lead);
            d_alignments[lead] = { period };
        }
        d_alignments[lead].has_grown = true;
    }

    const auto elements = d_npbch.elements();
    const auto rotation = d_npbch.rotation(static_cast<int>(count % nsss_period));
    std::array<sample, npbch::element_count> received;
    for (int form = 0; form < forms; ++form) {
        for (std::size_t n = 0; n < received.size(); ++n)
            received[n] =
                grid[elements[n]] * (is_rotated(form) ? std::conj(rotation[n]) : 1);
        const auto soft = paths.soft_bits(subframe, elements, received, ports_of(form));
        for (int lead = 0; lead < npbch::parts; ++lead)
            d_npbch.add(soft,
                        static_cast<int>((part + lead) % npbch::parts),
                        d_alignments[lead].sums[form]);
        d_soft_bits.assign(soft.begin(), soft.end());
    }
}

std::optional<mib_combiner::result> mib_combiner::decode()
{
    for (int lead = 0; lead < npbch::parts; ++lead)
        decode(lead);
    return d_result;
}

void mib_combiner::decode(int lead)
{
    alignment& tried = d_alignments[lead];
    for (int form = 0; form < forms && tried.has_grown && !d_result; ++form) {
        const auto block =
            d_npbch.decode(tried.sums[form], ports_of(form), d_false_alarm_probability);
        if (const auto fields = block ? mib::unpack(*block) : std::nullopt)
            d_result = { { *block, ports_of(form), is_rotated(form) },
                         *fields,
                         fields->number + nsss_period * lead -
                             mib::frames * tried.period };
    }
    tried.has_grown = false;
}

} // namespace gr::cellsync::nbiot
