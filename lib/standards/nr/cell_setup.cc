// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/cell_setup.h"

#include "standards/nr/bands.h"
#include "support/choice.h"
#include "support/errors.h"

namespace gr::cellsync::nr {

namespace {

constexpr int highest_gscn = 22255; // below 24.25 GHz

int whole_option(const transmitter_config& settings, const std::string& name, int highest)
{
    const double value =
        require_range(name, settings.options.at(name), 0.0, double(highest));
    if (value != std::floor(value))
        throw std::invalid_argument(name + " must be a whole number");
    return static_cast<int>(value);
}

double frequency_of(const cell& record)
{
    const double hz = record.frequency_hz.value_or(
        record.gscn
            ? frequency_of_gscn(require_range("gscn", *record.gscn, 2, highest_gscn))
            : 0);
    if (record.gscn && record.gscn != gscn_of(hz))
        throw std::invalid_argument(
            "gscn does not place a cell: give its frequency_hz or channel");
    return hz;
}

std::vector<cell_setup::beam> beams_of(const cell& record)
{
    const std::vector<int> indices = record.beams.value_or(std::vector{ 0 });
    require_range("the number of beams", length(indices), 1, most_beams);
    const auto levels =
        record.beam_rsrp_dbfs.value_or(std::vector<double>(indices.size()));
    if (levels.size() != indices.size())
        throw std::invalid_argument("beam_rsrp_dbfs needs one level for each of beams");
    const double best_db = *std::max_element(levels.begin(), levels.end());
    std::vector<cell_setup::beam> beams;
    for (std::size_t n = 0; n < indices.size(); ++n) {
        if (std::count(indices.begin(), indices.end(), indices[n]) > 1)
            throw std::invalid_argument("beams names an index twice");
        beams.push_back(
            { require_range("an index of beams", indices[n], 0, most_beams - 1),
              static_cast<float>(std::sqrt(dsp::from_db(levels[n] - best_db))) });
    }
    return beams;
}

mib mib_of(const transmitter_config& settings, const numerology& spacing)
{
    const cell& record = settings.record;
    const int common_khz = whole_option(settings, "sib1_scs_khz", 30);
    const int k_ssb = require_range("k_ssb", record.k_ssb.value_or(0), 0, 31);
    mib fields;
    fields.set(mib::common_scs,
               require_choice("sib1_scs_khz",
                              common_khz > 0 ? common_khz : spacing.scs_khz(),
                              std::array{ 15, 30 }));
    fields.set(mib::low_k_ssb, k_ssb);
    fields.set(mib::high_k_ssb, k_ssb / 16);
    fields.set(mib::coreset0, whole_option(settings, "coreset0", 15));
    fields.set(mib::search_space0, whole_option(settings, "search_space0", 15));
    fields.set(mib::not_barred, record.cell_barred.value_or(false) ? 0 : 1);
    return fields.later(std::int64_t{ 2 } *
                        require_range("sfn", record.sfn.value_or(0), 0, sfn_period - 1));
}

coreset area_of(mib fields, const numerology& spacing, double frequency_hz)
{
    if (fields.k_ssb() >= mib::k_ssb_without_sib1)
        fields.set(mib::high_k_ssb, 0);
    const std::vector<coreset> areas = coresets_of(fields, spacing, frequency_hz);
    if (areas.empty())
        throw std::invalid_argument(
            "that index of coreset0 is reserved at these spacings");
    return areas.front();
}

} // namespace

cell_setup::cell_setup(const transmitter_config& settings)
    : pci(require_range("id", settings.record.id, 0, cell_ids - 1)),
      frequency_hz(frequency_of(settings.record)),
      spacing(
          settings.record.scs_khz.value_or(band_has_case(frequency_hz, "C") ? 30 : 15)),
      beams(beams_of(settings.record)),
      pattern{ whole_option(settings, "case_b", 1) == 1,
               usual_candidates(frequency_hz, spacing.scs_khz()) },
      period(1 << require_choice("ssb_period_ms",
                                 settings.record.ssb_period_ms.value_or(20),
                                 std::array{ 5, 10, 20, 40, 80, 160 })),
      fields(mib_of(settings, spacing)),
      area(area_of(fields, spacing, frequency_hz)),
      identity(sib1::from_record(settings.record)),
      sib1_style(static_cast<sib1_broadcast::style>(whole_option(settings, "sib1", 2))),
      load(require_range("load", settings.options.at("load"), 0.0, 1.0))
{
    if (pattern.is_case_b && spacing.scs_khz() != 30)
        throw std::invalid_argument("case_b needs an scs_khz of 30");
    for (const beam& each : beams)
        pattern.candidates = each.index < 4 ? pattern.candidates : most_beams;
    if (fields.k_ssb() >= mib::k_ssb_without_sib1)
        sib1_style = sib1_broadcast::style::none;
    if (sib1_broadcast::control_end(area) == 3) {
        fields.set(mib::dmrs_position, 1);
        area.first_dmrs_symbol = 3;
    }
}

} // namespace gr::cellsync::nr
