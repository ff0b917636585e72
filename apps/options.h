// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "command.h"

#include <memory>
#include <optional>

namespace gr::cellsync::app {

/// The values that a flag takes, as the shell completion finds them in the help.
std::string choices_text(const std::vector<std::string>& choices);

/// A command's flags. Bad usage is a std::invalid_argument that names the flag.
class options
{
public:
    struct flag {
        const char* name;  ///< "output,o" also gives it a short form
        const char* value; ///< what the help calls its value; null for a switch
        std::string help;  ///< may begin with choices_text()
    };

    /// `usage` opens the help.
    options(std::string usage, const std::vector<flag>& flags, const arguments& words);
    ~options();

    /// Prints the help if it was asked for.
    bool answered_help() const;

    /// The words that belong to no flag.
    const arguments& operands() const;

    bool has(const std::string& name) const;
    std::optional<std::string> text(const std::string& name) const;

    /// Takes k, M, G and exponents.
    std::optional<double> number(const std::string& name, double low, double high) const;
    std::optional<int> whole_number(const std::string& name, int low, int high) const;

    /// Separated by commas; none when the flag was not given.
    std::vector<int> whole_numbers(const std::string& name, int low, int high) const;

    /// From --threads; by default one for each core.
    int threads() const;

    /// Throws unless the flag was given.
    void require(const std::string& name) const;

private:
    struct parsed;
    std::unique_ptr<parsed> d_parsed;
};

} // namespace gr::cellsync::app
