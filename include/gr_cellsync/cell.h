// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gr::cellsync {

/// An operator's network: its country code and network code, as digits.
struct plmn {
    std::string mcc;
    std::string mnc;

    bool operator==(const plmn& other) const
    {
        return mcc == other.mcc && mnc == other.mnc;
    }
};

/// One cell, under the same names as in JSON, CSV, PMT dictionaries and Python.
/// What is not known is empty. docs/cell-record.md defines each field.
struct cell {
    std::string standard;
    int id = 0;
    int group = 0;
    std::string status; ///< "confirmed" or "decoded"

    double offset_hz = 0;
    std::optional<double> frequency_hz;
    std::optional<int> band;
    std::optional<int> channel;
    std::optional<double> clock_ppm;

    double frame_start = 0; ///< in samples of the input
    std::optional<int> sfn;
    double first_seen_s = 0;
    double last_seen_s = 0;

    double power_dbfs = 0;
    std::optional<double> snr_db;
    std::optional<bool> iq_swapped;

    std::optional<std::string> mcc;
    std::optional<std::string> mnc;
    std::optional<int> area_code;
    std::optional<std::int64_t> cell_identity;
    std::optional<std::vector<plmn>> plmns; ///< every operator that shares the cell

    // LTE
    std::optional<std::string> duplex;
    std::optional<std::string> cp;
    std::optional<int> ports;
    std::optional<int> n_rb;
    std::optional<std::string> phich_duration;
    std::optional<std::string> phich_resource;
    std::optional<double> rsrp_dbfs;
    std::optional<double> rsrq_db;

    // W-CDMA
    std::optional<double> ecio_db;
    std::optional<bool> sttd;

    // TD-SCDMA
    std::optional<std::string> sequence;

    // OFDM schemes
    std::optional<std::string> scheme;

    /// Set by the command when it searches several files.
    std::optional<std::string> file;

    // NR
    std::optional<int> scs_khz;
    std::optional<int> gscn;
    std::optional<std::vector<int>> beams; ///< strongest first
    std::optional<std::vector<double>> beam_rsrp_dbfs;
    std::optional<int> ssb_period_ms;
    std::optional<int> k_ssb;
    std::optional<bool> cell_barred;

    // GSM
    std::optional<int> frame_number;

    // NB-IoT
    std::optional<std::string> operation_mode;

    std::optional<bool> aliased;     ///< the carrier lies outside the sampled band
    std::optional<bool> id_conflict; ///< another transmitter on it has the same id

    // Surveys
    std::optional<std::string> utc;
    std::optional<double> latitude;
    std::optional<double> longitude;
    std::optional<std::string> change; ///< "new" or "changed"

    /// How far the cell says that it lies from its channel's point of the raster.
    std::optional<int> raster_offset_hz;
};

/// Calls visit(name, pointer to member) for every field, in the order of the CSV columns.
/// Every conversion of the record goes through this one list; new fields go at its end.
template <class Visitor>
void for_each_cell_field(const Visitor& visit)
{
    visit("standard", &cell::standard);
    visit("id", &cell::id);
    visit("group", &cell::group);
    visit("status", &cell::status);
    visit("offset_hz", &cell::offset_hz);
    visit("frequency_hz", &cell::frequency_hz);
    visit("band", &cell::band);
    visit("channel", &cell::channel);
    visit("clock_ppm", &cell::clock_ppm);
    visit("frame_start", &cell::frame_start);
    visit("sfn", &cell::sfn);
    visit("first_seen_s", &cell::first_seen_s);
    visit("last_seen_s", &cell::last_seen_s);
    visit("power_dbfs", &cell::power_dbfs);
    visit("snr_db", &cell::snr_db);
    visit("iq_swapped", &cell::iq_swapped);
    visit("mcc", &cell::mcc);
    visit("mnc", &cell::mnc);
    visit("area_code", &cell::area_code);
    visit("cell_identity", &cell::cell_identity);
    visit("plmns", &cell::plmns);
    visit("duplex", &cell::duplex);
    visit("cp", &cell::cp);
    visit("ports", &cell::ports);
    visit("n_rb", &cell::n_rb);
    visit("phich_duration", &cell::phich_duration);
    visit("phich_resource", &cell::phich_resource);
    visit("rsrp_dbfs", &cell::rsrp_dbfs);
    visit("rsrq_db", &cell::rsrq_db);
    visit("ecio_db", &cell::ecio_db);
    visit("sttd", &cell::sttd);
    visit("sequence", &cell::sequence);
    visit("scheme", &cell::scheme);
    visit("file", &cell::file);
    visit("aliased", &cell::aliased);
    visit("id_conflict", &cell::id_conflict);
    visit("scs_khz", &cell::scs_khz);
    visit("gscn", &cell::gscn);
    visit("beams", &cell::beams);
    visit("beam_rsrp_dbfs", &cell::beam_rsrp_dbfs);
    visit("ssb_period_ms", &cell::ssb_period_ms);
    visit("k_ssb", &cell::k_ssb);
    visit("cell_barred", &cell::cell_barred);
    visit("frame_number", &cell::frame_number);
    visit("operation_mode", &cell::operation_mode);
    visit("utc", &cell::utc);
    visit("latitude", &cell::latitude);
    visit("longitude", &cell::longitude);
    visit("change", &cell::change);
    visit("raster_offset_hz", &cell::raster_offset_hz);
}

/// The value of a field, or null when it is not known.
template <class T>
const T* known_value(const T& field)
{
    return &field;
}

template <class T>
const T* known_value(const std::optional<T>& field)
{
    return field ? &*field : nullptr;
}

/// Calls visit(name, value) for every field that is known.
template <class Visitor>
void for_each_known_field(const cell& record, const Visitor& visit)
{
    for_each_cell_field([&](const char* name, auto member) {
        if (const auto* value = known_value(record.*member))
            visit(name, *value);
    });
}

} // namespace gr::cellsync
