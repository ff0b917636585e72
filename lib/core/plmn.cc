// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/plmn.h"

#include "support/text.h"

#include <stdexcept>

namespace gr::cellsync {

namespace {

/// TS 23.003 2.2
plmn checked(const plmn& network)
{
    const auto is_digits = [](const std::string& text, std::size_t fewest) {
        return text.size() >= fewest && text.size() <= 3 &&
               text.find_first_not_of("0123456789") == std::string::npos;
    };
    if (!is_digits(network.mcc, 3))
        throw std::invalid_argument("mcc must be three digits, not " +
                                    in_quotes(network.mcc));
    if (!is_digits(network.mnc, 2))
        throw std::invalid_argument("mnc must be two or three digits, not " +
                                    in_quotes(network.mnc));
    return network;
}

} // namespace

std::string plmn_text(const plmn& network) { return network.mcc + "-" + network.mnc; }

plmn parse_plmn(const std::string& text)
{
    const std::size_t dash = text.find('-');
    const std::size_t end = std::min(dash == std::string::npos ? 3 : dash, text.size());
    return checked({ text.substr(0, end), text.substr(end == dash ? end + 1 : end) });
}

std::vector<plmn> plmns_of(const cell& record)
{
    if (record.plmns && !record.plmns->empty())
        return *record.plmns;
    if (record.mcc || record.mnc)
        return { { record.mcc.value_or(""), record.mnc.value_or("") } };
    return {};
}

std::vector<plmn> plmns_to_send(const cell& record)
{
    std::vector<plmn> networks = plmns_of(record);
    if (networks.empty())
        return { { "001", "01" } };
    for (const plmn& network : networks)
        checked(network);
    return networks;
}

} // namespace gr::cellsync
