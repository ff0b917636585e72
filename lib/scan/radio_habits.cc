// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/radio_habits.h"

#include "support/text.h"

namespace gr::cellsync {

radio_habits habits_of(const std::string& description)
{
    static const std::vector<radio_habits> known{
        // It takes the next of its uneven steps, and reports the gain that was asked for.
        { "rtlsdr", false, {}, "", "r82", { 0, 7.7, 14.4, 22.9, 29.7, 37.2, 44.5 } },
        { "hackrf", true },
        // It claims 61.44 MS/s, at 4 bytes each over USB 2, and never reports a loss.
        { "pluto", false, 5e6 },
        // A B200's own 16 frames hold 4 ms.
        { "uhd", false, {}, "num_recv_frames=512" },
    };
    const std::string words = lower_case(description);
    for (const radio_habits& each : known)
        if (words.find(each.driver) != std::string::npos)
            return each;
    return {};
}

std::string with_opening_argument(const std::string& arguments)
{
    std::string added;
    for (const std::string& pair : split_list(arguments))
        for (const std::string key : { "driver=", "like=" }) // as the simulated radio
            if (pair.rfind(key, 0) == 0 && added.empty())
                added = habits_of(pair).opening_argument;
    const bool is_given =
        arguments.find(added.substr(0, added.find('='))) != std::string::npos;
    return is_given ? arguments : arguments + "," + added;
}

} // namespace gr::cellsync
