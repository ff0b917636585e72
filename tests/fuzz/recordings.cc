// SPDX-License-Identifier: GPL-3.0-or-later
#include "fuzz.h"
#include "recordings/recording.h"

#include <fstream>

namespace gr::cellsync::fuzzing {

// The first line is the file's extension, so that one seed of each kind reaches its
// reader.
FUZZ(recording)
{
    const std::size_t end = input.find('\n');
    const std::string extension = input.substr(0, end);
    if (end > 20 || extension.find_first_not_of(
                        "abcdefghijklmnopqrstuvwxyz0123456789.-") != std::string::npos)
        return;
    if (input.find(".mat") != std::string::npos ||
        extension.find("mat") != std::string::npos ||
        input.find("MATLAB ") != std::string::npos)
        return; // libmatio parses those, in another process
    const std::string path = "input." + extension;
    std::ofstream(path, std::ios::binary) << input.substr(end + 1);
    struct remover {
        const std::string& path;
        ~remover() { std::remove(path.c_str()); }
    } const at_end{ path };

    recording_facts given;
    if (input.size() % 2 == 0)
        given.sample_rate = 2e6;
    recording samples(path, given);
    for (int piece = 0; piece < 8 && !samples.read(4096).empty(); ++piece)
        expect(!samples.size() || samples.position() <= *samples.size(),
               "it ends where it says");
}

} // namespace gr::cellsync::fuzzing
