// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/operator_names.h"

#include "core/plmn.h"
#include "support/file.h"
#include "support/text.h"

#include <algorithm>
#include <array>

namespace gr::cellsync {

namespace {

using std::string_view;

constexpr const char* installed_path =
    "/usr/share/mobile-broadband-provider-info/serviceproviders.xml";
constexpr std::size_t largest_file_bytes = std::size_t{ 16 } << 20;
constexpr std::size_t most_names = 3;

/// What comes before `mark`, or all. `text` keeps what comes after it.
string_view take_until(string_view& text, string_view mark)
{
    const string_view before = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(text.size(), before.size() + mark.size()));
    return before;
}

std::string attribute(string_view tag, const std::string& name)
{
    take_until(tag, name + "=\"");
    return std::string(take_until(tag, "\""));
}

std::string unescaped(string_view text)
{
    constexpr std::array<std::pair<string_view, char>, 5> entities{ { { "amp", '&' },
                                                                      { "apos", '\'' },
                                                                      { "quot", '"' },
                                                                      { "lt", '<' },
                                                                      { "gt", '>' } } };
    std::string plain(take_until(text, "&"));
    while (!text.empty()) {
        const string_view entity = take_until(text, ";");
        for (const auto& [name, character] : entities)
            if (name == entity)
                plain += character;
        plain += take_until(text, "&");
    }
    return plain;
}

std::string installed_text()
{
    try {
        return read_text_file(installed_path, largest_file_bytes);
    } catch (const std::exception&) { // the names are optional
        return {};
    }
}

} // namespace

// Four kinds of tag matter. Linking an XML library for them would slow every start of the
// command.
operator_names::operator_names(string_view xml)
{
    provider current{};
    // The first name in a country or a provider is its own.
    std::string* unnamed = nullptr;
    for (take_until(xml, "<"); !xml.empty(); take_until(xml, "<")) {
        const string_view tag = take_until(xml, xml.substr(0, 3) == "!--" ? "-->" : ">");
        const string_view kind = tag.substr(0, tag.find(' '));
        if (kind == "country") {
            current.country = attribute(tag, "code");
            unnamed = &current.country;
        } else if (kind == "provider") {
            const std::string primary = attribute(tag, "primary");
            current.rank = primary == "true" ? 1 : primary == "false" ? -1 : 0;
            unnamed = &current.name;
        } else if (kind == "name" && unnamed != nullptr) {
            *unnamed = unescaped(xml.substr(0, xml.find('<')));
            unnamed = nullptr;
        } else if (kind == "network-id" && unnamed == nullptr) {
            d_providers.emplace(
                plmn_text({ attribute(tag, "mcc"), attribute(tag, "mnc") }), current);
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
