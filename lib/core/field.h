// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

#include <variant>

namespace gr::cellsync {

/// A field of the record that a standard fills in, and how it is treated.
struct field_rule {
    /// How the sightings of a cell make one record.
    enum merge_rule {
        latest,    ///< the last value that was known
        level,     ///< measured in decibels, and averaged as a power
        of_frame,  ///< describes the frame at `frame_start`, and stays with it
        identity,  ///< records that differ in it are of different cells
        of_carrier ///< like `latest`; cells that differ in it share no carrier
    };

    template <class T>
    using member_of = std::optional<T> cell::*;

    std::variant<member_of<int>,
                 member_of<double>,
                 member_of<bool>,
                 member_of<std::string>,
                 member_of<std::vector<int>>,
                 member_of<std::vector<double>>>
        member;
    merge_rule merge = latest;
    const char* label = ""; ///< heads its column in the live table; empty for no column

    /// For the details in the command's table, as "25 RB". It is called only when the
    /// field is known, and may return nothing.
    std::string (*phrase)(const cell&) = nullptr;

    /// As in JSON.
    const char* name() const;

    bool is_known(const cell& record) const;
    bool is_equal(const cell& a, const cell& b) const;
    void copy(const cell& from, cell& to) const;
};

/// Those that every standard has.
std::vector<field_rule> common_fields();

} // namespace gr::cellsync
