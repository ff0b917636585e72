// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/lanes.h"
#include "testing.h"

namespace gr::cellsync::testing {

/// Runs the kernels one way for as long as it lives.
class on_path
{
public:
    explicit on_path(dsp::kernel_path path) { dsp::choose_path(path); }
    ~on_path() { dsp::choose_path(d_before); }

private:
    dsp::kernel_path d_before = dsp::chosen_path();
};

} // namespace gr::cellsync::testing

/// A test that runs on VOLK, and then on the tuned kernels.
#define TEST_BOTH_PATHS(name)                                                            \
    static void on_each_path_##name();                                                   \
    TEST(name)                                                                           \
    {                                                                                    \
        for (const auto path : { dsp::kernel_path::volk, dsp::kernel_path::tuned }) {    \
            const on_path chosen(path);                                                  \
            on_each_path_##name();                                                       \
        }                                                                                \
    }                                                                                    \
    static void on_each_path_##name()
