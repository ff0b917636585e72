// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/json.h"

#include <vector>

namespace gr::cellsync {

/// Reads the keys of a JSON object one by one, and then refuses those that nobody asked
/// for, so that a mistyped key is never ignored.
class object_reader
{
public:
    explicit object_reader(const json& object);

    /// Leaves `out` as it is when the key is absent.
    template <class T>
    void read(const std::string& key, T& out)
    {
        if (const json* value = find(key))
            read_json(*value, key, out);
    }

    /// Null when the key is absent.
    const json* find(const std::string& key);

    void refuse_other_keys() const;

private:
    std::string hint(const std::string& key) const;

    const json& d_object;
    std::vector<std::string> d_known;
};

} // namespace gr::cellsync
