// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <string>

/// A parser under test. Whatever `input` holds, it may only return or refuse it.
#define FUZZ(name)                                                                       \
    static void fuzz_##name(const std::string& input);                                   \
    static const bool name##_is_listed = add_target(#name, fuzz_##name);                 \
    static void fuzz_##name(const std::string& input)

namespace gr::cellsync::fuzzing {

bool add_target(const char* name, void (*run)(const std::string&));

/// The first bit of each byte first.
bit_vector bits_of(const std::string& bytes);

/// Ends the run with a report unless it holds.
void expect(bool condition, const char* what);

} // namespace gr::cellsync::fuzzing
