// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/plmn.h"
#include "interrupt.h"
#include "results.h"
#include "scan/radio.h"
#include "scan_recorder.h"
#include "scan_report.h"
#include "support/limits.h"
#include "support/text.h"

namespace gr::cellsync::app {

namespace {

constexpr const char* usage =
    R"(Usage: cellsync scan --device ARGS (--band LIST | --from HZ --to HZ | --center HZ) [OPTIONS]

Finds the cells around a SoapySDR radio. It only receives. Ctrl-C ends it and keeps the cells.
Frequencies take k, M, G and exponents.

  cellsync scan --device driver=rtlsdr --band lte:20
  cellsync scan --device driver=uhd --band wcdma:1,lte:3 --plmn 262-02
  cellsync scan --device driver=cellsync_sim --center 806M --duration 3)";

std::vector<options::flag> flags()
{
    std::vector<options::flag> all{
        { "device",
          "ARGS",
          "driver=rtlsdr, uhd, hackrf, ...; cellsync_sim is simulated" },
        { "band",
          "LIST",
          std::string("bands to sweep, such as ") + defaults::bands +
              ", separated by commas" },
        { "from", "HZ", "the lowest carrier to sweep" },
        { "to", "HZ", "the highest" },
        { "center", "HZ", "stay here until --duration or Ctrl-C, showing levels" },
        { "standard", "LIST", "which to search for; by default each band's own, or all" },
        { "scheme", "NAME", "an OFDM scheme to search for: a preset, or a JSON file" },
        { "plmn", "MCC-MNC", "print only this operator's cells, and end at the first" },
        { "duration", "S", "end after this much of the radio's time" },
        { "dwell", "S", "stay at least this long at each tuning, for weaker cells" },
        { "rate", "HZ", "the only sample rate to use; by default the scan chooses" },
        { "gain", "DB", "by default automatic, or else the middle of the radio's range" },
        { "antenna", "NAME", "the radio's input" },
        { "ppm", "PPM", "the crystal's error, if it is known" },
        { "max-ppm",
          "PPM",
          "how far from that to try while no cell is found; by default 360" },
        { "max-offset", "HZ", "with --center, how far from it a carrier may lie" },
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
    if (given.has("max-offset") && !given.has("center"))
        throw std::invalid_argument("--max-offset goes with --center");

    scan_options asked;
    asked.bands = given.text("band").value_or("");
    asked.from_hz = given.number("from", 0, highest_center_hz);
    asked.to_hz = given.number("to", 0, highest_center_hz);
    asked.search.center_hz = given.number("center", 0, highest_center_hz);
    asked.search.max_offset_hz = given.number("max-offset", 0, highest_center_hz);
    asked.search.standard = given.text("standard").value_or("");
    asked.search.scheme = given.text("scheme").value_or("");
    asked.search.threads = given.threads();
    if (const auto network = given.text("plmn"))
        asked.wanted = within("--plmn", [&] { return parse_plmn(*network); });
    asked.ppm = given.number("ppm", -widest_clock_ppm, widest_clock_ppm).value_or(0);
    asked.max_ppm = given.number("max-ppm", 0, widest_clock_ppm).value_or(asked.max_ppm);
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

/// Does as the scanner asks until it is done, the time is up, or the user interrupts.
void drive(radio& device,
           scanner& scan,
           scan_report& report,
           bool outlasts_search,
           double duration_s)
{
    const controller& control = scan.control();
    double asked_rate = device.sample_rate();
    bool any_tuned = false;
    while (!interrupted() && control.now() != controller::state::found &&
           (!control.is_over() || (outlasts_search && any_tuned))) {
        if (scan.needs_tuning()) {
            const search_options& place = control.current().search;
            if (std::exchange(asked_rate, place.sample_rate) != place.sample_rate)
                device.set_sample_rate(place.sample_rate);
            const auto center_hz = device.tune(*place.center_hz);
            if (!center_hz && control.is_over())
                throw io_failure("the radio does not tune back to the centre");
            if (!center_hz) {
                scan.give_up();
                continue;
            }
            scan.tuned(*center_hz, device.sample_rate());
            any_tuned = true;
        }
        const double left = (duration_s - scan.elapsed_s()) * device.sample_rate();
        if (left < 1)
            return;
        const auto samples =
            device.read(std::min(scan.room(), static_cast<std::size_t>(left)));
        const radio::gap gap = device.take_gap();
        if (gap.overflowed)
            report.count_overflow();
        if (gap.overflowed || gap.discarded > 0)
            scan.skip(gap.discarded, gap.lost_s);
        scan.push(samples);
        report.show(scan);
    }
    if (!any_tuned && control.is_over())
        throw std::invalid_argument(range_text(control.unreached().front()) +
                                    ": the radio cannot tune there");
}

} // namespace

exit_status scan_command(const arguments& words)
{
    const options given(usage, flags(), words);
    if (given.answered_help())
        return success;
    scan_options asked = read_scan_options(given);
    const radio::config settings = read_radio_config(given);
    const auto duration_s = given.number("duration", 0, longest_duration_s);
    results out(given);
    out.show_sightings();
    std::optional<scan_recorder> recorder;
    if (const auto folder = given.text("record"))
        recorder.emplace(*folder);

    radio device(settings);
    asked.search.sample_rate = device.sample_rate();
    asked.max_rate = settings.sample_rate ? device.sample_rate() : device.highest_rate();
    scan_report report(asked, duration_s);
    scanner scan(asked,
                 { [&](const cell& update) { out.update(update); },
                   [&](const scanner::capture& dwell) {
                       if (recorder)
                           recorder->write(dwell);
                       report.show_levels(dwell);
                   } });
    for (const std::string& note : scan.control().plan().notes)
        tell(note);

    catch_interrupts();
    const bool outlasts_search = asked.search.center_hz && (!asked.wanted || duration_s);
    std::optional<std::string> fault;
    try {
        drive(device,
              scan,
              report,
              outlasts_search,
              duration_s.value_or(longest_duration_s));
        scan.finish();
    } catch (const io_failure& error) {
        fault = error.what();
        recorder.reset();
        scan.finish();
    }
    out.add(scan.cells());
    const exit_status status = out.finish();
    report.conclude(scan);
    if (fault)
        tell(*fault);
    return fault ? device_failure : status;
}

} // namespace gr::cellsync::app
