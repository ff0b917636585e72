// SPDX-License-Identifier: GPL-3.0-or-later
#include "options.h"
#include "standards/schemes/definition/presets.h"
#include "standards/schemes/definition/scheme_file.h"
#include "support/json.h"

namespace gr::cellsync::app {

namespace {

constexpr const char* schemes_usage = R"(Usage: cellsync schemes [--json] [SCHEME]

Lists the OFDM schemes that are built in. Given a SCHEME (a name, a JSON file or the JSON
itself), checks it and prints all its keys, as a file to start your own from.

  cellsync schemes pair-interleaved > mine.json)";

std::string json_row(const schemes::scheme& design)
{
    return json_text({ { "name", design.name },
                       { "cells", design.cells() },
                       { "groups", design.groups },
                       { "summary", design.summary } }) +
           "\n";
}

std::string
table_row(const std::string& name, const std::string& cells, const std::string& summary)
{
    constexpr std::size_t left_width = 26;
    return name + std::string(left_width - name.size() - cells.size(), ' ') + cells +
           "  " + summary + "\n";
}

} // namespace

exit_status schemes_command(const arguments& words)
{
    const options given(
        schemes_usage, { { "json", nullptr, "one JSON object per line" } }, words);
    if (given.answered_help())
        return success;
    if (given.operands().size() > 1)
        throw std::invalid_argument(
            "give one scheme or none; try 'cellsync schemes --help'");
    if (!given.operands().empty()) {
        const schemes::scheme design = schemes::load_scheme(given.operands().front());
        print(given.has("json") ? json_row(design) : schemes::scheme_text(design));
        return success;
    }

    std::string text = given.has("json") ? "" : table_row("name", "cells", "summary");
    for (const std::string& name : schemes::preset_names()) {
        const schemes::scheme design = schemes::load_scheme(name);
        text += given.has("json")
                    ? json_row(design)
                    : table_row(name, std::to_string(design.cells()), design.summary);
    }
    print(text);
    return success;
}

} // namespace gr::cellsync::app
