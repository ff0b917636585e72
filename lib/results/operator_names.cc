// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/operator_names.h"

#include "core/plmn.h"
#include "support/file.h"
#include "support/text.h"
#include "support/xml.h"

#include <algorithm>

namespace gr::cellsync {

namespace {

using std::string_view;

constexpr const char* installed_path =
    "/usr/share/mobile-broadband-provider-info/serviceproviders.xml";
constexpr std::size_t largest_file_bytes = std::size_t{ 16 } << 20;
constexpr std::size_t most_names = 3;

std::string installed_text()
{
    try {
        return read_text_file(installed_path, largest_file_bytes);
    } catch (const std::exception&) { // the names are optional
        return {};
    }
}

} // namespace

operator_names::operator_names(string_view xml)
{
    provider current{};
    // The first name in a country or a provider is its own.
    std::string* unnamed = nullptr;
    while (const auto tag = take_tag(xml)) {
        const string_view kind = tag->opens ? tag->name : "";
        if (kind == "country") {
            current.country = tag->attribute("code");
            unnamed = &current.country;
        } else if (kind == "provider") {
            const std::string primary = tag->attribute("primary");
            current.rank = primary == "true" ? 1 : primary == "false" ? -1 : 0;
            unnamed = &current.name;
        } else if (kind == "name" && unnamed != nullptr) {
            *unnamed = tag->text();
            unnamed = nullptr;
        } else if (kind == "network-id" && unnamed == nullptr) {
            d_providers.emplace(
                plmn_text({ tag->attribute("mcc"), tag->attribute("mnc") }), current);
        }
    }
}

const operator_names& operator_names::installed()
{
    static const operator_names names(installed_text());
    return names;
}

std::string operator_names::name(const plmn& network) const
{
    std::vector<std::string> names;
    const auto [first, end] = d_providers.equal_range(plmn_text(network));
    for (int rank = 1; rank >= -1 && names.empty(); --rank)
        for (auto each = first; each != end; ++each)
            if (each->second.rank == rank)
                names.push_back(each->second.name);
    if (names.size() > most_names) {
        names.resize(most_names);
        names.emplace_back("...");
    }
    return join(names, "/");
}

std::string operator_names::country(const plmn& network) const
{
    auto [first, end] = d_providers.equal_range(plmn_text(network));
    if (first == end) {
        first = d_providers.lower_bound(plmn_text({ network.mcc, "0" }));
        end = d_providers.upper_bound(plmn_text({ network.mcc, "999" }));
    }
    std::map<std::string, int> votes;
    std::string likeliest;
    for (; first != end; ++first)
        if (const int count = ++votes[first->second.country]; count > votes[likeliest])
            likeliest = first->second.country;
    return likeliest;
}

} // namespace gr::cellsync
