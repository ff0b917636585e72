// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/object_reader.h"

#include "support/text.h"

#include <numeric>

namespace gr::cellsync {

namespace {

constexpr std::size_t longest_key = 64;

/// How many letters must be added, dropped or changed.
std::size_t edits_between(const std::string& a, const std::string& b)
{
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t changed = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({ changed, row[j] + 1, row[j - 1] + 1 });
        }
    }
    return row.back();
}

} // namespace

object_reader::object_reader(const json& object) : d_object(object)
{
    if (!object.is_object())
        throw std::invalid_argument("it must be a JSON object, in braces");
}

const json* object_reader::find(const std::string& key)
{
    d_known.push_back(key);
    return d_object.contains(key) ? &d_object[key] : nullptr;
}

void object_reader::refuse_other_keys() const
{
    for (const auto& item : d_object.items())
        if (std::count(d_known.begin(), d_known.end(), item.key()) == 0)
            throw std::invalid_argument("unknown key " + in_quotes(item.key()) +
                                        hint(item.key()));
}

std::string object_reader::hint(const std::string& key) const
{
    // The nearest by edits, or one that it begins: "power" for "power_dbfs".
    const std::string typed = lower_case(trimmed(key.substr(0, longest_key)));
    const std::string* nearest = nullptr;
    std::size_t fewest = std::min<std::size_t>(typed.size() / 3 + 1, 3) + 1;
    for (const std::string& known : d_known) {
        std::size_t edits = edits_between(typed, known);
        if (typed.size() > 1 && known.rfind(typed.substr(0, 5), 0) == 0)
            edits = std::min(edits, fewest - (nearest == nullptr ? 1 : 0));
        if (edits < fewest) {
            nearest = &known;
            fewest = edits;
        }
    }
    return nearest != nullptr ? "; did you mean " + in_quotes(*nearest) + "?"
                              : "; the keys are " + join(d_known);
}

} // namespace gr::cellsync
