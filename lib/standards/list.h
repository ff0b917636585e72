// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync {

/// Every standard. Nothing else, outside their own folders and files, names one.
const std::vector<standard>& all_standards();

/// Throws std::invalid_argument, listing the names, for an unknown one. A `scheme` may
/// change the frame and the rates of a standard that takes one.
const standard& find_standard(const std::string& name, const std::string& scheme = "");

/// Null for a record from elsewhere, whose standard is none of ours.
const standard* standard_of(const cell& record);

/// Reads "NAME" as a standard's first mode, and "NAME:MODE" as any.
const search_mode& find_mode(const std::string& name, const std::string& scheme = "");

/// Those of a list with commas. An empty list means the real ones, or with a `scheme`,
/// those that take one.
std::vector<const standard*> chosen_standards(const std::string& names,
                                              const std::string& scheme);

/// The rules for a record: the common ones, and those of its standard.
std::vector<field_rule> fields_of(const cell& record);

} // namespace gr::cellsync
