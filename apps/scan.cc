// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/plmn.h"
#include "driver_chatter.h"
#include "interrupt.h"
#include "results.h"
#include "scan/radio_reader.h"
#include "scan_outputs.h"
#include "support/limits.h"
#include "support/text.h"

namespace gr::cellsync::app {

namespace {

constexpr const char* scan_usage =
    R"(Usage: cellsync scan --device ARGS (--band LIST | --from HZ --to HZ | --center HZ) [OPTIONS]

Finds the cells around a SoapySDR radio. It only receives. Ctrl-C ends it and keeps the cells.
Frequencies take k, M, G and exponents.

  cellsync scan --device driver=rtlsdr --band lte:20
  cellsync scan --device driver=hackrf --band all
  cellsync scan --device driver=uhd --band wcdma:1,lte:3 --plmn 262-02
  cellsync scan --device driver=cellsync_sim --center 806M --duration 3)";

std::vector<options::flag> scan_flags()
{
    std::vector<options::flag> all{
        { "device",
          "ARGS",
          "driver=rtlsdr, uhd, hackrf, ...; cellsync_sim is simulated" },
        { "band",
          "LIST",
          std::string("bands to sweep, such as ") + defaults::bands +
              ", separated by commas; or all" },
        { "from", "HZ", "the lowest carrier to sweep" },
        { "to", "HZ", "the highest" },
        { "center", "HZ", "stay here until --duration or Ctrl-C, showing levels" },
        { "standard", "LIST", "which to search for; by default each band's own, or all" },
        { "scheme", "NAME", "an OFDM scheme to search for: a preset, or a JSON file" },
        { "plmn", "MCC-MNC", "print only this operator's cells, and end at the first" },
        { "duration", "S", "end after this much of the radio's time" },
        { "dwell", "S", "stay at least this long at each tuning, for weaker cells" },
        { "rate", "HZ", "the only sample rate to use; by default the scan chooses" },
        { "gain", "DB", "by default chosen for each tuning from what is heard" },
        { "antenna", "NAME", "the radio's input" },
        { "ppm", "PPM", "the crystal's error, if it is known" },
        { "max-ppm",
          "PPM",
          "how far from that to try while no cell is found; by default 360" },
        { "max-offset", "HZ", "with --center, how far from it a carrier may lie" },
        { "revisit",
          "S",
          "with --center, look for new cells everywhere once in S seconds" },
        { "record", "DIR", "save all that is searched, as SigMF" },
        { "threads", "N", "by default one for each core" },
    };
    const auto output = results::flags();
    all.insert(all.end(), output.begin(), output.end());
    return all;
}

/// All but the rates, which the radio decides.
scan_options read_scan_options(const options& given)
{
    if (!given.operands().empty())
        throw std::invalid_argument(in_quotes(given.operands().front()) +
                                    " belongs to no option; try 'cellsync scan --help'");
    if (int(given.has("band")) + int(given.has("from") || given.has("to")) +
            int(given.has("center")) !=
        1)
        throw std::invalid_argument("give one of --band, --from with --to, and --center");
    for (const std::string flag : { "max-offset", "revisit" })
        if (given.has(flag) && !given.has("center"))
            throw std::invalid_argument("--" + flag + " goes with --center");

    scan_options asked;
    asked.bands = given.text("band").value_or("");
    asked.from_hz = given.number("from", 0, highest_center_hz);
    asked.to_hz = given.number("to", 0, highest_center_hz);
    asked.search.center_hz = given.number("center", 0, highest_center_hz);
    asked.search.max_offset_hz = given.number("max-offset", 0, highest_center_hz);
    asked.search.revisit_s = given.number("revisit", 0, longest_duration_s);
    asked.search.standard = given.text("standard").value_or("");
    asked.search.scheme = given.text("scheme").value_or("");
    asked.search.threads = given.threads();
    if (const auto network = given.text("plmn"))
        asked.wanted = within("--plmn", [&] { return parse_plmn(*network); });
    asked.ppm = given.number("ppm", -widest_clock_ppm, widest_clock_ppm).value_or(0);
    asked.max_ppm = given.number("max-ppm", 0, widest_clock_ppm).value_or(asked.max_ppm);
    asked.goes_round = given.has("series");
    asked.dwell_s = given.number("dwell", 0, longest_duration_s);

    asked.search.sample_rate = highest_sample_rate;
    plan_scan(asked); // a mistyped band is refused before the radio is touched
    return asked;
}

radio::config read_radio_config(const options& given)
{
    if (!given.has("device"))
        throw std::invalid_argument(
            "--device is required: driver=cellsync_sim for the simulated radio, or one "
            "such as driver=rtlsdr from the package soapysdr0.8-module-rtlsdr");
    return { *given.text("device"),
             given.number("rate", lowest_sample_rate, highest_sample_rate),
             given.number("gain", -200, 200),
             given.text("antenna") };
}

/// Goes on until the scan is done, the time is up, or the user interrupts.
void drive(live_scan& live,
           radio_feed& feed,
           scan_outputs& outputs,
           const scan_options& asked,
           std::optional<double> duration_s)
{
    const controller& control = live.scan().control();
    const bool outlasts_search =
        asked.search.center_hz && (!asked.wanted || duration_s || asked.goes_round);
    for (bool goes_on = true; goes_on && !interrupted();) {
        goes_on = live.advance(duration_s.value_or(longest_duration_s)) !=
                      live_scan::step::ended &&
                  (control.now() != controller::state::found || asked.goes_round) &&
                  (!control.is_over() || (outlasts_search && live.has_tuned()));
        if (live.is_stranded())
            throw io_failure("the radio does not tune back to the centre");
        for (const std::string& line : feed.take_notes())
            tell(line);
        outputs.keep_up(live);
    }
    if (!live.has_tuned() && control.is_over())
        throw std::invalid_argument(range_text(control.unreached().front()) +
                                    ": the radio cannot tune there");
}

} // namespace

exit_status scan_command(const arguments& words)
{
    const options given(scan_usage, scan_flags(), words);
    if (given.answered_help())
        return success;
    scan_options asked = read_scan_options(given);
    const radio::config settings = read_radio_config(given);
    const auto duration_s = given.number("duration", 0, longest_duration_s);
    results out(given);
    std::optional<scan_recorder> recorder;
    if (const auto folder = given.text("record"))
        recorder.emplace(*folder);

    const driver_chatter chatter;
    radio device(settings);
    asked.search.sample_rate = device.sample_rate();
    asked.max_rate = settings.sample_rate ? device.sample_rate() : device.highest_rate();
    asked.may_change_rate = !settings.sample_rate;
    asked.reach_hz = device.reach_hz();
    scan_report report(asked, duration_s);
    scan_outputs outputs(out, report, recorder);
    radio_feed feed;
    live_scan live(feed, asked, outputs.listeners(), device.is_patient());
    scanner& scan = live.scan();
    for (const std::string& note : device.take_notes())
        tell(note);
    report.begin(scan);

    catch_interrupts();
    std::optional<std::string> fault;
    try {
        const radio_reader reader(device, feed);
        drive(live, feed, outputs, asked, duration_s);
        feed.close();
        scan.finish();
    } catch (const io_failure& error) {
        fault = error.what();
        recorder.reset();
        scan.finish();
    }
    out.add(scan.cells());
    const exit_status status = out.finish();
    report.conclude(live);
    if (fault)
        tell(*fault);
    return fault ? device_failure : status;
}

} // namespace gr::cellsync::app
