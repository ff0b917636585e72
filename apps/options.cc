// SPDX-License-Identifier: GPL-3.0-or-later
#include "options.h"

#include "support/limits.h"
#include "support/text.h"

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/variables_map.hpp>

#include <cmath>
#include <sstream>
#include <thread>

namespace gr::cellsync::app {

namespace po = boost::program_options;

namespace {

double
to_number(const std::string& name, const std::string& text, double low, double high)
{
    const auto value = parse_quantity(text);
    if (!value)
        throw std::invalid_argument(
            "--" + name + " must be a number such as 0.5, 1.92M or 806e6, not " +
            in_quotes(text));
    return require_range("--" + name, *value, low, high);
}

int to_whole_number(const std::string& name, const std::string& text, int low, int high)
{
    const double value = to_number(name, text, low, high);
    if (value != std::floor(value))
        throw std::invalid_argument("--" + name + " must be a whole number, not " +
                                    in_quotes(text));
    return static_cast<int>(value);
}

} // namespace

std::string choices_text(const std::vector<std::string>& choices)
{
    return "{" + join(choices) + "}";
}

struct options::parsed {
    std::string usage;
    po::options_description flags{ "Options", 90 };
    po::variables_map values;
    arguments operands;
};

options::options(std::string usage,
                 const std::vector<flag>& flags,
                 const arguments& words)
    : d_parsed(std::make_unique<parsed>())
{
    d_parsed->usage = std::move(usage);
    auto add = d_parsed->flags.add_options();
    for (const flag& each : flags)
        if (each.value != nullptr)
            add(each.name,
                po::value<std::string>()->value_name(each.value),
                each.help.c_str());
        else
            add(each.name, each.help.c_str());
    add("help,h", "show this help");

    try {
        // An abbreviation that works today would break when a flag is added.
        const auto found = po::command_line_parser(words)
                               .options(d_parsed->flags)
                               .style(po::command_line_style::default_style &
                                      ~po::command_line_style::allow_guessing)
                               .run();
        po::store(found, d_parsed->values);
        d_parsed->operands =
            po::collect_unrecognized(found.options, po::include_positional);
    } catch (const po::error& error) {
        throw std::invalid_argument(error.what());
    }
}

options::~options() = default;

bool options::answered_help() const
{
    if (!has("help"))
        return false;
    std::ostringstream help;
    help << d_parsed->usage << "\n\n" << d_parsed->flags;
    print(help.str());
    return true;
}

const arguments& options::operands() const { return d_parsed->operands; }

bool options::has(const std::string& name) const
{
    return d_parsed->values.count(name) > 0;
}

std::optional<std::string> options::text(const std::string& name) const
{
    if (!has(name))
        return std::nullopt;
    return d_parsed->values[name].as<std::string>();
}

std::optional<double>
options::number(const std::string& name, double low, double high) const
{
    if (!has(name))
        return std::nullopt;
    return to_number(name, *text(name), low, high);
}

std::optional<int> options::whole_number(const std::string& name, int low, int high) const
{
    if (!has(name))
        return std::nullopt;
    return to_whole_number(name, *text(name), low, high);
}

std::vector<int> options::whole_numbers(const std::string& name, int low, int high) const
{
    std::vector<int> values;
    for (const std::string& item : split_list(text(name).value_or("")))
        values.push_back(to_whole_number(name, item, low, high));
    return values;
}

int options::threads() const
{
    const auto cores = static_cast<int>(std::thread::hardware_concurrency());
    return whole_number("threads", 1, most_threads)
        .value_or(std::clamp(cores, 1, most_threads));
}

void options::require(const std::string& name) const
{
    if (!has(name))
        throw std::invalid_argument("--" + name + " is required");
}

} // namespace gr::cellsync::app
