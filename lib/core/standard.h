// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/channels.h"
#include "core/field.h"
#include "core/stage.h"
#include "core/stage_options.h"
#include "core/transmitter.h"

namespace gr::cellsync {

/// One way to search for a standard: its stages, and the stream that they take.
struct search_mode {
    std::string name; ///< among the standard's, when it has several

    double rate_hz = 0;           ///< at which the stages run
    double min_input_rate_hz = 0; ///< below this, too little of a cell is left
    double search_width_hz = 0;   ///< the width of the signal that the stages use
    double reach_hz = 0;          ///< the largest carrier offset that one lane covers

    dwell_plan dwells{};
    int long_dwell = 0; ///< how many, which must not overlap, can be searched as one
    /// The samples in which a strong cell usually shows once, if a dwell has several
    /// times as many and the stages heed dwell::is_glance; else 0.
    int glance_length = 0;
    /// Whether the band at a frequency has the standard in other modes only.
    std::function<bool(double)> is_foreign_at = [](double /*hz*/) { return false; };

    /// In their order, which the blocks take from here too.
    std::function<stage_list(const stage_options&)> make_stages;
    bool finds_swapped = false; ///< the stages see by themselves that I and Q are swapped
    /// They need no pass that scales a dwell to a power of 1.
    bool takes_any_level = false;

    double dwell_s() const { return dwells.length / rate_hz; }
};

/// Something known beforehand that only some standards can use.
struct hint_flag {
    const char* name; ///< of the command's flag
    const char* value;
    const char* help;
};

/// All that the rest of the project knows about a standard.
struct standard {
    std::string name;    ///< in records and flags
    std::string title;   ///< for people
    bool is_real = true; ///< searched for when no standard is named

    double frame_s = 0;
    std::vector<search_mode> modes; ///< the narrowest first; each is searched
    /// Of its OFDM symbols, or of its bits if it is a kind of MSK. With the frame, these
    /// show a sample rate that is not known.
    std::vector<double> symbol_rates_hz;
    std::vector<hint_flag> hints;

    /// Its own fields of the record, in the order of the table's details.
    std::vector<field_rule> fields;

    carrier_raster raster;
    std::vector<channel_run> channels; ///< where bands overlap, the first is reported

    /// Whether what is known of a cell allows it in that band.
    bool (*may_lie_in)(const cell&, const channel_run&) = nullptr;
    /// Whether the record's band is one that the cell has announced.
    bool (*states_band)(const cell&) = nullptr;

    /// True carriers never lie this close. A cell that does, beside a better one, is an
    /// echo of it from the edge of a tuning.
    double echo_reach_hz = 0;

    /// The input rate that it takes to read a cell's operator; 0 when that is known, or
    /// when more rate would not help.
    std::function<double(const cell&)> identity_rate_hz = [](const cell&) { return 0.0; };
    /// How long a decoded cell may take to send its operator and its identity.
    double identity_wait_s = 0;
    /// How long a scan must listen at one tuning to miss no cell, if that is over a
    /// dwell.
    double least_listen_s = 0;
    /// How long a scan listens to a cell so that its drift shows the crystal more finely
    /// than its carrier, which a tuner misplaces by up to half a step. 0 for no such
    /// wait.
    double calibration_s = 0;
    /// The name of a wider standard, in and beside whose carriers its own often lie.
    std::string host;

    /// For one whose frame and rates a scheme sets: its description with that scheme. It
    /// lives as long as the program.
    const standard& (*with_scheme)(const std::string& scheme) = nullptr;

    bool low_chip_rate = false; ///< its tests have their own fading delays
    transmitter_options default_options;

    /// Throws std::invalid_argument for a cell that the standard does not allow.
    std::function<std::unique_ptr<transmitter>(const transmitter_config&)>
        make_transmitter;

    double min_input_rate_hz() const { return modes.front().min_input_rate_hz; }
    double search_width_hz() const { return modes.front().search_width_hz; }
    /// The longest of its modes'.
    double dwell_s() const;

    bool takes_hint(const std::string& flag) const;

    /// Whether two of its records are equal in every field that has this rule.
    bool agree_in(field_rule::merge_rule rule, const cell& a, const cell& b) const;

    /// Makes its cells with this class, which has default_options().
    template <class Transmitter>
    void send_with()
    {
        default_options = Transmitter::default_options();
        make_transmitter = [](const transmitter_config& settings) {
            return std::make_unique<Transmitter>(settings);
        };
    }
};

} // namespace gr::cellsync
