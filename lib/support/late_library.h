// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/errors.h"

#include <dlfcn.h>

namespace gr::cellsync {

/// A library that is loaded on first use, so that it does not slow the program's start.
class late_library
{
public:
    /// `purpose` is what cannot be done without it.
    late_library(const char* name, const std::string& purpose)
        : d_handle(::dlopen(name, RTLD_LAZY)),
          d_absence(purpose + " needs " + name + ", which is not installed")
    {
    }

    void* symbol(const char* name) const
    {
        void* const found = d_handle != nullptr ? ::dlsym(d_handle, name) : nullptr;
        if (found == nullptr)
            throw io_failure(d_absence);
        return found;
    }

private:
    void* d_handle;
    std::string d_absence;
};

/// A function of the late_library that `library()` returns, with its header's type.
#define LATE(name) reinterpret_cast<decltype(&::name)>(library().symbol(#name))

} // namespace gr::cellsync
