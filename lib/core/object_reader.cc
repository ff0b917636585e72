// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/object_reader.h"

#include "core/text.h"

namespace gr::cellsync {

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
    for (const std::string& known : d_known)
        if (key.size() > 1 && known.rfind(lower_case(key).substr(0, 5), 0) == 0)
            return "; did you mean " + in_quotes(known) + "?";
    return "";
}

} // namespace gr::cellsync
