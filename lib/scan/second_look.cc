// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/second_look.h"

#include "standards/list.h"

namespace gr::cellsync {

namespace {

constexpr double one_place_hz = 2e3; // Doppler shifts and errors
constexpr double crystal_margin_ppm = 3;
constexpr double least_alias_loss_db = 10; // in a radio's filter
constexpr double missable_snr_db = -3;

bool contradicts(const heard_cell& heard, const std::optional<crystal_error>& lock)
{
    if (!lock)
        return is_off_raster(heard);
    const double true_hz = heard.seen_hz * (1 + 1e-6 * lock->ppm) -
                           heard.record.raster_offset_hz.value_or(0);
    const auto point_hz = find_standard(heard.record.standard).raster.nearest(true_hz);
    const double margin_ppm = lock->spread + crystal_margin_ppm;
    const bool shows_another_error =
        heard.record.channel &&
        std::abs(heard.record.clock_ppm.value_or(lock->ppm) - lock->ppm) > margin_ppm;
    return shows_another_error || !point_hz ||
           std::abs(*point_hz - true_hz) > one_place_hz + 1e-6 * margin_ppm * true_hz;
}

bool may_be_alias_of(const heard_cell& heard, const heard_cell& other, double sample_rate)
{
    const cell& a = heard.record;
    const cell& b = other.record;
    const double apart_hz = std::abs(heard.seen_hz - other.seen_hz);
    return a.id == b.id && std::abs(apart_hz - sample_rate) < one_place_hz &&
           a.standard == b.standard &&
           b.power_dbfs > a.power_dbfs + least_alias_loss_db &&
           !(a.cell_identity && b.cell_identity && a.cell_identity != b.cell_identity);
}

bool is_awaited(const heard_cell& heard, const visit& during)
{
    return during.is_centred && during.covers(heard) &&
           (heard.trust == standing::unchecked ||
            (heard.trust == standing::suspect && during.checks_suspects));
}

} // namespace

const second_look::history* second_look::history_of(const heard_cell& heard) const
{
    const auto found =
        std::find_if(d_histories.begin(), d_histories.end(), [&](const history& each) {
            return same_heard(each.heard, heard);
        });
    return found != d_histories.end() ? &*found : nullptr;
}

void second_look::note(const heard_cell& heard, const visit& during, double sample_rate)
{
    const history* const found = history_of(heard);
    history& known = found != nullptr
                         ? d_histories[found - d_histories.data()]
                         : d_histories.emplace_back(history{ heard, sample_rate });
    known.heard = heard;
    known.was_centred = known.was_centred || during.is_centred;
    known.passed_check =
        known.passed_check || (during.checks_suspects && found != nullptr);
    known.outlived_rate =
        known.outlived_rate || std::abs(sample_rate - known.first_rate) > same_carrier_hz;
    known.is_dropped = false;
}

heard_cells second_look::judged(heard_cells all) const
{
    heard_cells kept;
    std::vector<const history*> histories;
    heard_cells witnesses; // of the crystal
    for (heard_cell& each : all)
        if (const history* known = history_of(each);
            known != nullptr && !known->is_dropped) {
            if (known->was_centred && each.record.channel && !is_off_raster(each))
                witnesses.push_back(each);
            kept.push_back(std::move(each));
            histories.push_back(known);
        }
    auto lock = crystal_error_of(witnesses);
    if (lock) // one odd witness must not excuse itself
        lock->spread = 0;

    const auto any_cell = [&](const auto& holds) {
        for (std::size_t index = 0; index < kept.size(); ++index)
            if (holds(kept[index], *histories[index]))
                return true;
        return false;
    };
    for (std::size_t index = 0; index < kept.size(); ++index) {
        heard_cell& each = kept[index];
        const history& known = *histories[index];
        const bool may_be_alias =
            !known.outlived_rate &&
            any_cell([&](const heard_cell& other, const history&) {
                return may_be_alias_of(each, other, known.first_rate);
            });
        const bool is_odd = contradicts(each, lock);
        const bool is_excused =
            each.record.snr_db.value_or(0) < missable_snr_db &&
            any_cell([&](const heard_cell& other, const history& its) {
                return (is_odd ? its.passed_check : its.was_centred) &&
                       std::abs(other.seen_hz - each.seen_hz) < one_place_hz &&
                       other.record.standard == each.record.standard;
            });
        if (may_be_alias || (is_odd && !known.passed_check && !is_excused))
            each.trust = standing::suspect;
        else if (!known.was_centred && !is_excused)
            each.trust = standing::unchecked;
    }
    return kept;
}

bool second_look::awaits(const heard_cells& judged, const visit& during)
{
    return std::any_of(judged.begin(), judged.end(), [&](const heard_cell& each) {
        return is_awaited(each, during);
    });
}

void second_look::close(const heard_cells& judged, const visit& during)
{
    for (const heard_cell& each : judged)
        if (is_awaited(each, during))
            d_histories[history_of(each) - d_histories.data()].is_dropped = true;
}

heard_cells second_look::dropped() const
{
    heard_cells all;
    for (const history& each : d_histories)
        if (each.is_dropped)
            all.push_back(each.heard);
    return all;
}

} // namespace gr::cellsync
