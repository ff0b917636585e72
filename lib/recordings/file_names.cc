// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/file_names.h"

#include "support/limits.h"
#include "support/text.h"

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
            std::min(word.find_first_not_of("0123456789.", prefix.size()), word.size());
        const auto value =
            parse_quantity(word.substr(prefix.size(), end - prefix.size()));
        for (const auto& [suffix, factor] : suffixes)
            if (value && word.substr(end) == suffix)
                values.insert(std::round(*value * factor * 1e3) / 1e3);
    }
    return values;
}

} // namespace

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
    const std::vector<std::string> words = split_list(stem, "_- ()[]@");

    numbers rates = values_of(
        words, "", { { "k", 1e3 }, { "sps", 1 }, { "ksps", 1e3 }, { "msps", 1e6 } });
    numbers centers = values_of(
        words, "", { { "hz", 1 }, { "khz", 1e3 }, { "mhz", 1e6 }, { "ghz", 1e9 } });
    if (!rates.empty()) // g001_433.92M_250k; alone, 433.92M might be a rate
        centers.merge(values_of(words, "", { { "m", 1e6 } }));

    numbers after_f = values_of(words, "f", { { "", 1e6 } }); // f806_s1.92_bw1.2
    numbers after_s = values_of(words, "s", { { "", 1e6 } });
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
    facts.sample_rate = only_one(rates, lowest_sample_rate, highest_sample_rate);
    facts.center_hz = only_one(centers, lowest_center_hz, highest_center_hz);
    return facts;
}

} // namespace gr::cellsync
