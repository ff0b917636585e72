// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/xml.h"

#include "support/lines.h"
#include "support/text.h"

#include <array>

namespace gr::cellsync {

namespace {

using std::string_view;

constexpr const char* blanks = " \t\r\n";
constexpr string_view literal_mark = "<![CDATA[";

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

} // namespace

std::string xml_tag::attribute(string_view wanted) const
{
    string_view rest =
        inside.substr(std::min(inside.find_first_of(blanks), inside.size()));
    while (!rest.empty()) {
        const std::string key = trimmed(std::string(take_until(rest, "=")));
        const std::size_t quote = rest.find_first_of("\"'");
        if (quote == string_view::npos)
            break;
        const string_view mark = rest.substr(quote, 1);
        rest.remove_prefix(quote + 1);
        if (const string_view value = take_until(rest, mark); key == wanted)
            return unescaped(value);
    }
    return {};
}

std::string xml_tag::text() const
{
    string_view rest =
        after.substr(std::min(after.find_first_not_of(blanks), after.size()));
    if (!starts_with(rest, literal_mark))
        return trimmed(unescaped(take_until(rest, "<")));
    rest.remove_prefix(literal_mark.size());
    return trimmed(std::string(take_until(rest, "]]>")));
}

std::optional<xml_tag> take_tag(string_view& xml)
{
    for (take_until(xml, "<"); xml.find('>') != string_view::npos; take_until(xml, "<")) {
        const string_view inside =
            take_until(xml,
                       starts_with(xml, "!--")                    ? "-->"
                       : starts_with(xml, literal_mark.substr(1)) ? "]]>"
                                                                  : ">");
        if (inside.empty() || inside[0] == '!' || inside[0] == '?')
            continue;
        const bool opens = inside[0] != '/';
        string_view name = inside.substr(opens ? 0 : 1);
        name = name.substr(0, name.find_first_of(" \t\r\n/"));
        return xml_tag{ inside,
                        name.substr(name.find(':') + 1),
                        xml,
                        opens,
                        !opens || inside.back() == '/' };
    }
    return std::nullopt;
}

} // namespace gr::cellsync
