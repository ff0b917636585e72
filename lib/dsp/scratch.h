// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <map>
#include <memory>
#include <typeindex>

namespace gr::cellsync {

/// Working memory that is too large to keep for each carrier, and holds nothing from one
/// call to the next. Whoever runs stages has one for each thread, and passes it to them.
class scratch
{
public:
    /// The one object of this type, made when it is first asked for.
    template <class T>
    T& get()
    {
        std::shared_ptr<void>& held = d_objects[typeid(T)];
        if (!held)
            held = std::make_shared<T>();
        return *static_cast<T*>(held.get());
    }

    /// Room for `count` values, which is the same for all who name the same `Owner`.
    template <class T, class Owner>
    span<T> room(std::size_t count)
    {
        buffer<T>& values = get<owned<T, Owner>>().values;
        values.resize(std::max(values.size(), count));
        return span<T>(values).first(count);
    }

private:
    template <class T, class Owner>
    struct owned {
        buffer<T> values;
    };

    std::map<std::type_index, std::shared_ptr<void>> d_objects;
};

} // namespace gr::cellsync
