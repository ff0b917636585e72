// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "heap.h"
#include "progress.h"
#include "support/errors.h"
#include "support/file.h"
#include "support/text.h"

#include <array>
#include <csignal>
#include <cstdio>

namespace gr::cellsync::app {

void print(const std::string& text) { file("-", file::mode::append).write(text); }

void tell(const std::string& line)
{
    progress::erase();
    std::fputs(("cellsync: " + printable(line) + "\n").c_str(), stderr);
}

namespace {

struct command {
    const char* name;
    const char* summary;
    exit_status (*run)(const arguments&);
};

constexpr std::array commands{
    command{ "search", "find the cells in recordings", search_command },
    command{ "scan", "find the cells around a radio", scan_command },
    command{ "merge", "join results into one row for each cell", merge_command },
    command{ "generate", "write a recording of a scene", generate_command },
    command{ "schemes", "list the OFDM schemes, or check one", schemes_command },
};

std::string usage()
{
    std::string text =
        "Finds the cells in IQ samples.\n\nUsage: cellsync COMMAND [OPTIONS]\n\n";
    for (const command& each : commands) {
        const std::string name = each.name;
        text += "  " + name + std::string(12 - name.size(), ' ') + each.summary + "\n";
    }
    return text + "\n'cellsync COMMAND --help' lists a command's options.\n"
                  "Exit status: 0 cells found, 1 none found, 2 bad usage or input, "
                  "3 device or I/O failure.\n";
}

exit_status dispatch(const arguments& words)
{
    if (words.empty())
        throw std::invalid_argument("no command given; try 'cellsync --help'");
    if (words[0] == "help" && words.size() > 1 && words[1] != "help")
        return dispatch({ words[1], "--help" });
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
        print(usage());
        return success;
    }
    if (words[0] == "--version") {
        print("cellsync " CELLSYNC_VERSION "\n");
        return success;
    }
    for (const command& each : commands)
        if (words[0] == each.name)
            return each.run({ words.begin() + 1, words.end() });
    throw std::invalid_argument("unknown command " + in_quotes(words[0]) +
                                "; try 'cellsync --help'");
}

} // namespace
} // namespace gr::cellsync::app

int main(int argc, char** argv)
{
    using namespace gr::cellsync;
    app::prefer_huge_pages();
    for (const int number : { SIGPIPE, SIGXFSZ }) // I/O failures like any other
        std::signal(number, SIG_IGN);
    try {
        return app::dispatch({ argv + 1, argv + argc });
    } catch (const std::invalid_argument& error) {
        app::tell(error.what());
        return app::bad_input;
    } catch (const std::bad_alloc&) {
        app::tell("out of memory");
        return app::device_failure;
    } catch (const std::exception& error) {
        app::tell(error.what());
        return app::device_failure;
    }
}
