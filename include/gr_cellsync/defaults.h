// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::cellsync::defaults {

// What several blocks default to. Those of one family are in NAME_defaults.h.

constexpr double sample_rate = 1.92e6;
constexpr double max_offset_hz = 150e3;
constexpr double max_clock_ppm = 120;
constexpr double power_dbfs = -20;
constexpr double load = 0.5;

constexpr const char* standard = "lte";
constexpr const char* bands = "lte:20";
constexpr const char* scene =
    R"({"noise_dbfs": -30, "cells": [{"standard": "lte", "id": 301}]})";

} // namespace gr::cellsync::defaults
