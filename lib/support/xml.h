// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string>
#include <string_view>

/// The tags of XML, one after the other. Linking an XML library for the few that matter
/// would slow every start of the command.
namespace gr::cellsync {

struct xml_tag {
    std::string_view inside; ///< between its angle brackets
    std::string_view name;   ///< without a namespace
    std::string_view after;  ///< all the text that follows it
    bool opens;
    bool closes; ///< <a/> does both

    /// Empty when it has none of that name.
    std::string attribute(std::string_view wanted) const;

    /// Up to the next tag.
    std::string text() const;
};

/// Takes the next whole tag from `xml`, passing over comments and declarations.
std::optional<xml_tag> take_tag(std::string_view& xml);

} // namespace gr::cellsync
