// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

#include <map>
#include <string_view>

namespace gr::cellsync {

/// The names in the XML file of the package mobile-broadband-provider-info.
class operator_names
{
public:
    /// Any text is safe: what is not understood names nobody.
    explicit operator_names(std::string_view xml);

    /// Those of the installed package, read at the first call; none when it is absent.
    static const operator_names& installed();

    /// Resellers share their host's code. Where the file does not say which is the host,
    /// this lists the first few, as "O2/giffgaff". Empty for an unknown network.
    std::string name(const plmn& network) const;

    /// That of the network, or else that of most networks with its country code.
    std::string country(const plmn& network) const;

private:
    struct provider {
        std::string name;
        std::string country;
        int rank; ///< 1 for a host, -1 for a reseller, 0 when the file does not say
    };

    std::multimap<std::string, provider> d_providers; ///< by plmn_text()
};

} // namespace gr::cellsync
