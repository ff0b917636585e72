// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cppunit/TestAssert.h>

#include <cstdlib>
#include <iostream>
#include <optional>
#include <unistd.h>

namespace gr::cellsync::testing {

/// The path of one of other people's recordings. When it is absent the test is to be
/// skipped, except in CI, where it fails.
inline std::optional<std::string> find_recording(const std::string& name)
{
    const char* const folder = std::getenv("CELLSYNC_RECORDINGS");
    const std::string path =
        (folder != nullptr ? folder : CELLSYNC_SOURCE_DIR "/../shared/recordings") +
        ("/" + name);
    if (::access(path.c_str(), R_OK) == 0)
        return path;
    CPPUNIT_ASSERT_MESSAGE(path + " is absent", std::getenv("CI") == nullptr);
    std::cout << "skipped: " << path << " is absent; set CELLSYNC_RECORDINGS\n";
    return std::nullopt;
}

} // namespace gr::cellsync::testing
