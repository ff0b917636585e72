// SPDX-License-Identifier: GPL-3.0-or-later
#include "fuzz.h"
#include "recordings/file_names.h"
#include "recordings/sigmf_meta.h"
#include "sim/scene.h"
#include "standards/schemes/definition/scheme_file.h"
#include "support/json.h"
#include "surveys/log_reader.h"
#include "surveys/track_file.h"

#include <gr_cellsync/cell_text.h>

// What people type, and what other programs write as text.
namespace gr::cellsync::fuzzing {

FUZZ(json)
{
    const std::string written = json_text(parse_json(input));
    expect(json::accept(written), "what is written is JSON");
}

// Any other text would name a file.
FUZZ(scene)
{
    if (input[0] == '{' && input.find("file") == std::string::npos &&
        input.find('/') == std::string::npos)
        load_scene(input);
}

FUZZ(scheme)
{
    if (input[0] == '{')
        schemes::scheme_text(schemes::load_scheme(input));
}

FUZZ(sigmf) { parse_sigmf_meta(input); }

FUZZ(file_name) { facts_in_name(input); }

FUZZ(track)
{
    const track_file logged = parse_track(input);
    for (const fix& each : logged.route.fixes())
        if (const auto where = logged.at(each.time_s + 0.5))
            expect(std::abs(where->latitude) <= 90 && std::abs(where->longitude) <= 180,
                   "a place lies on the earth");
}

FUZZ(log)
{
    std::vector<std::string> notes;
    parse_log(input, log_fields::all, notes, [](const cell& row) {
        expect(json::accept(json_line(row)), "a row is written as JSON");
        csv_line(row);
    });
}

} // namespace gr::cellsync::fuzzing
