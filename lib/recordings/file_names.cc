// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/file_names.h"

#include "support/limits.h"
#include "support/text.h"
#include "support/utc.h"

#include <algorithm>
#include <set>

namespace gr::cellsync {

namespace {

// Lower frequencies in a name are bandwidths and rates; no band lies there.
constexpr double lowest_center_hz = 100e6;

using numbers = std::set<double>;

std::string without_folder(const std::string& path)
{
    return path.substr(path.rfind('/') + 1);
}

std::optional<double> only_one(const numbers& found, double low, double high)
{
    const auto first = found.lower_bound(low);
    if (std::distance(first, found.upper_bound(high)) != 1)
        return std::nullopt;
    return *first;
}

/// The values of the words that are a number between a prefix and one of the suffixes.
numbers values_of(const std::vector<std::string>& words,
                  const std::string& prefix,
                  std::initializer_list<std::pair<const char*, double>> suffixes)
{
    numbers values;
    for (const std::string& word : words) {
        if (word.rfind(prefix, 0) != 0)
            continue;
        const std::size_t end =
            std::min(word.find_first_not_of("0123456789.e+", prefix.size()), word.size());
        const auto value =
            parse_quantity(word.substr(prefix.size(), end - prefix.size()));
        for (const auto& [suffix, factor] : suffixes)
            if (value && word.substr(end) == suffix)
                values.insert(std::round(*value * factor * 1e3) / 1e3);
    }
    return values;
}

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Turns "2_048msps" into "2.048msps". Elsewhere a "_" parts two words, unless a 0 that
/// no number would begin with follows it.
std::string with_decimal_points(std::string stem, bool is_urh)
{
    for (std::size_t at = 1; at + 1 < stem.size(); ++at) {
        if (stem[at] != '_' || !is_digit(stem[at - 1]))
            continue;
        const std::size_t end =
            std::min(stem.find_first_not_of("0123456789", at + 1), stem.size());
        const std::size_t whole_digits =
            at - (stem.find_last_not_of("0123456789", at - 1) + 1);
        const std::string unit = stem.substr(end, 3);
        const bool has_unit = unit.size() == 3 && unit.find_first_of("kmg") == 0 &&
                              (unit.substr(1) == "hz" || unit.substr(1) == "sp");
        if (has_unit && end > at + 1 && end <= at + 4 && whole_digits <= 3 &&
            (is_urh || stem[at + 1] == '0'))
            stem[at] = '.';
    }
    return stem;
}

/// A date and a time from `first` on, with any separators, if a zone follows them.
std::optional<double> zoned_time_at(const std::string& stem, std::size_t first)
{
    std::string text;
    std::size_t at = first;
    bool is_iso = false;
    for (const std::size_t digits : { 4, 2, 2, 2, 2, 2 }) {
        is_iso = is_iso || stem[at] == 't';
        if (at > first && at < stem.size() &&
            std::string_view("-_:. t").find(stem[at]) != std::string::npos)
            ++at;
        if (std::min(stem.find_first_not_of("0123456789", at), stem.size()) < at + digits)
            return std::nullopt;
        text += stem.substr(at, digits);
        at += digits;
    }
    const std::size_t zone =
        stem[at] == '.'
            ? std::min(stem.find_first_not_of("0123456789", at + 1), stem.size())
            : at;
    text += stem.substr(at, zone - at);
    // Only after ISO's "T" is a hyphen a sign.
    const bool is_signed = stem[zone] == '+' || (stem[zone] == '-' && is_iso);
    const auto words = split_list(stem.substr(zone), "_- ()[].");
    const std::string word = words.empty() ? "" : words[0];
    if (is_signed && word.size() < 4 && word != "utc")
        return std::nullopt;
    const auto time = parse_time(
        text + (is_signed && word[0] != '+' && word != "utc" ? "-" : "") + word);
    return time && time->has_zone && is_date(time->utc_s) ? std::optional(time->utc_s)
                                                          : std::nullopt;
}

std::optional<double> time_in(const std::string& stem)
{
    for (std::size_t first = 0; first < stem.size(); ++first)
        if (is_digit(stem[first]) && (first == 0 || !is_digit(stem[first - 1])))
            if (const auto utc_s = zoned_time_at(stem, first))
                return utc_s;
    return std::nullopt;
}

} // namespace

bool is_named_by_urh(const std::string& path)
{
    const std::string name = lower_case(without_folder(path));
    return name.find("sps", name.find("hz-")) != std::string::npos;
}

std::string extension_of(const std::string& path)
{
    const std::string name = without_folder(path);
    return lower_case(name.substr(std::min(name.rfind('.'), name.size())));
}

recording_facts facts_in_name(const std::string& path)
{
    recording_facts facts;
    std::string stem = lower_case(without_folder(path));
    const std::string extension = extension_of(path);
    if (extension.size() > 1 && extension[1] >= 'a') { // not the decimals of 1.92Msps
        facts.format = match_sample_format(extension.substr(1));
        stem.resize(stem.size() - extension.size());
    }
    const std::vector<std::string> words =
        split_list(with_decimal_points(stem, is_named_by_urh(path)), "_- ()[]@");
    facts.utc_s = time_in(stem);

    numbers rates = values_of(
        words, "", { { "k", 1e3 }, { "sps", 1 }, { "ksps", 1e3 }, { "msps", 1e6 } });
    numbers centers = values_of(
        words, "", { { "hz", 1 }, { "khz", 1e3 }, { "mhz", 1e6 }, { "ghz", 1e9 } });
    if (!rates.empty()) // g001_433.92M_250k; alone, 433.92M might be a rate
        centers.merge(values_of(words, "", { { "m", 1e6 } }));

    // f806_s1.92_bw1.2 is in megahertz, and osmocom_fft's f8.06e+08-s1.92e+06 in hertz.
    const auto after = [&](const char* letter) {
        return values_of(words, letter, { { "", 1e6 }, { "", 1 } });
    };
    numbers after_f = after("f");
    numbers after_s = after("s");
    if (!after_f.empty() && !after_s.empty()) {
        centers.merge(after_f);
        rates.merge(after_s);
    }

    const auto gqrx = std::find(words.begin(), words.end(), "gqrx");
    if (words.end() - gqrx > 5 && gqrx[5] == "fc") { // gqrx_DATE_TIME_CENTRE_RATE_fc
        centers = values_of({ gqrx[3] }, "", { { "", 1 } });
        rates = values_of({ gqrx[4] }, "", { { "", 1 } });
        if (facts.format == nullptr)
            facts.format = match_sample_format("cf32");
    }
    // sigdigger_DATE_TIME_RATE_CENTRE_float32_iq
    const auto type = std::find(words.begin(), words.end(), "float32");
    if (type - words.begin() > 2 && type != words.end() &&
        std::count(words.begin(), type, "sigdigger") > 0) {
        rates = values_of({ type[-2] }, "", { { "", 1 } });
        centers = values_of({ type[-1] }, "", { { "", 1 } });
        if (facts.format == nullptr)
            facts.format = match_sample_format("cf32");
    }
    facts.sample_rate = only_one(rates, lowest_sample_rate, highest_sample_rate);
    facts.center_hz = only_one(centers, lowest_center_hz, highest_center_hz);
    return facts;
}

} // namespace gr::cellsync
