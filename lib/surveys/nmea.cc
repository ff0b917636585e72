// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/lines.h"
#include "support/text.h"
#include "support/utc.h"
#include "surveys/track_file.h"

#include <array>
#include <charconv>
#include <cmath>

namespace gr::cellsync {

namespace {

using std::string_view;

constexpr double one_report_s = 10; // sentences this close in time share their date

/// NMEA 0183: which fields of a sentence hold what. The name is field 0.
struct sentence_kind {
    string_view name;
    int time;
    int latitude; ///< then N or S, the longitude, and E or W; 0 for none
    int status;
    string_view no_fix; ///< the statuses that mean none, or a guess
};
constexpr std::array<sentence_kind, 5> kinds{ { { "RMC", 1, 3, 2, "V" },
                                                { "GGA", 1, 2, 6, "06" },
                                                { "GLL", 5, 1, 6, "V" },
                                                { "GNS", 1, 2, 6, "NE" },
                                                { "ZDA", 1, 0, 0, "" } } };

using fields = std::array<string_view, 12>;

[[noreturn]] void refuse_field(const char* what, string_view text)
{
    throw std::invalid_argument(in_quotes(std::string(text)) + " is no " + what);
}

double number_in(string_view text, const char* what)
{
    const auto value = parse_quantity(std::string(text));
    if (!value || *value < 0 || *value >= 1e6)
        refuse_field(what, text);
    return *value;
}

double time_of_day_s(string_view text)
{
    const double hhmmss = number_in(text, "time");
    const int hhmm = static_cast<int>(hhmmss / 100);
    const auto seconds = utc_of(1970, 1, 1, hhmm / 100, hhmm % 100, hhmmss - 100 * hhmm);
    if (!seconds)
        refuse_field("time", text);
    return *seconds;
}

std::optional<double> midnight_s(const fields& all, string_view kind)
{
    const auto whole = [&](int index) {
        return static_cast<int>(number_in(all[index], "date"));
    };
    if (kind == "ZDA" && !all[4].empty())
        return utc_of(whole(4), whole(3), whole(2), 0, 0, 0);
    if (kind != "RMC" || all[9].empty())
        return std::nullopt;
    const int ddmmyy = whole(9);
    const auto found =
        utc_of(1980 + (ddmmyy + 20) % 100, ddmmyy / 100 % 100, ddmmyy / 10000, 0, 0, 0);
    if (!found)
        refuse_field("date", all[9]);
    return found;
}

/// `sides` are the letters for positive and for negative.
double degrees_of(string_view text, string_view side, string_view sides)
{
    const double ddmm = number_in(text, "angle");
    const double minutes = std::fmod(ddmm, 100);
    if (minutes > 60)
        refuse_field("angle", text);
    if (side.size() != 1 || sides.find(side) == string_view::npos)
        refuse_field("point of the compass", side);
    return (side[0] == sides[0] ? 1 : -1) * (std::floor(ddmm / 100) + minutes / 60);
}

std::optional<place> place_of(const fields& all, const sentence_kind& kind)
{
    const string_view* const at = &all[kind.latitude];
    const string_view status = all[kind.status];
    if (at[0].empty() ||
        (!status.empty() && status.find_first_not_of(kind.no_fix) == string_view::npos))
        return std::nullopt;
    const place found =
        require_place(degrees_of(at[0], at[1], "NS"), degrees_of(at[2], at[3], "EW"));
    return found.latitude != 0 || found.longitude != 0 ? std::optional(found)
                                                       : std::nullopt;
}

class nmea_reader
{
public:
    /// From after its "$" to the next one, or to the end of its line.
    void take(string_view sentence)
    {
        const bool has_checksum = sentence.find('*') != string_view::npos;
        string_view body = take_until(sentence, "*");
        const string_view name = body.substr(0, body.find(','));
        const auto* const kind =
            std::find_if(kinds.begin(), kinds.end(), [&](const auto& each) {
                return name.size() == 5 && name[0] != 'P' && name.substr(2) == each.name;
            });
        if (kind == kinds.end())
            return;
        if (has_checksum)
            require_checksum(body, sentence.substr(0, 2));
        else if (d_has_checksums ||
                 std::count(body.begin(), body.end(), ',') < std::max(kind->status, 4))
            throw std::invalid_argument("the sentence is cut short");
        d_has_checksums = has_checksum;
        fields all;
        for (string_view& field : all)
            field = take_until(body, ",");
        if (!all[kind->time].empty())
            add(all, *kind);
        ++sentences;
    }

    std::vector<fix> fixes;
    bool has_dates = false;
    std::size_t sentences = 0;

private:
    static void require_checksum(string_view body, string_view digits)
    {
        unsigned sum = 0;
        std::from_chars(digits.data(), digits.data() + digits.size(), sum, 16);
        for (const unsigned char letter : body)
            sum ^= letter;
        if (sum != 0)
            throw std::invalid_argument("the checksum is wrong");
    }

    void add(const fields& all, const sentence_kind& kind)
    {
        const double of_day_s = time_of_day_s(all[kind.time]);
        const bool has_place = kind.latitude > 0;
        const auto where = has_place ? place_of(all, kind) : std::nullopt;
        if (has_place && !where && fixes.empty()) // its clock is not yet set
            return;
        double time_s =
            of_day_s +
            day_s * std::round((d_last_s.value_or(of_day_s) - of_day_s) / day_s);
        if (const auto date_s =
                where || !has_place ? midnight_s(all, kind.name) : std::nullopt) {
            // The sentences just before have been given the wrong day, or none.
            const double shift_s = *date_s + of_day_s - time_s;
            for (std::size_t i = fixes.size();
                 i-- > d_dated &&
                 (!has_dates || std::abs(fixes[i].time_s - time_s) < one_report_s);)
                fixes[i].time_s += shift_s;
            time_s += shift_s;
            d_dated = fixes.size() + (has_place ? 1 : 0);
            has_dates = true;
        }
        d_last_s = time_s;
        if (has_place)
            fixes.push_back({ time_s, where });
    }

    std::optional<double> d_last_s;
    std::size_t d_dated = 0; ///< the fixes whose day is settled
    bool d_has_checksums = false;
};

} // namespace

track_file parse_nmea(std::string_view text)
{
    nmea_reader reader;
    std::string first_fault;
    std::size_t faults = 0;
    for (string_view rest = text; !rest.empty();) {
        string_view line = take_line(rest);
        // Phones and gpspipe put their own words before a sentence, and after it.
        for (take_until(line, "$"); !line.empty();) {
            const string_view sentence = take_until(line, "$");
            try {
                reader.take(sentence);
            } catch (const std::invalid_argument& error) { // serial lines lose bytes
                if (faults++ == 0)
                    first_fault = line_of(sentence, text) + ": " + error.what();
            }
        }
    }
    if (reader.sentences == 0)
        throw std::invalid_argument(faults > 0 ? first_fault
                                               : "line 1: it is neither GPX nor NMEA "
                                                 "with positions (RMC, GGA, GLL or GNS)");
    track_file read{ track(std::move(reader.fixes)), reader.has_dates, {} };
    if (faults > 0)
        read.notes.push_back(
            first_fault + "; passing over it" +
            (faults > 1 ? " and " + std::to_string(faults - 1) + " more" : ""));
    return read;
}

} // namespace gr::cellsync
