// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/list.h"

#include "support/choice.h"

#include <gr_cellsync/standards.h>

#include <tuple>

namespace gr::cellsync {

const standard& find_standard(const std::string& name, const std::string& scheme)
{
    std::vector<std::string> names;
    for (const standard& each : all_standards())
        names.push_back(each.name);
    const standard& kind = all_standards()[require_choice("standard", name, names)];
    return kind.with_scheme != nullptr && !scheme.empty() ? kind.with_scheme(scheme)
                                                          : kind;
}

const standard* standard_of(const cell& record)
{
    for (const standard& each : all_standards())
        if (each.name == record.standard)
            return &each;
    return nullptr;
}

const search_mode& find_mode(const std::string& name, const std::string& scheme)
{
    const std::size_t colon = name.find(':');
    const standard& kind = find_standard(name.substr(0, colon), scheme);
    if (colon == std::string::npos)
        return kind.modes.front();
    if (kind.modes.size() == 1)
        throw std::invalid_argument(kind.title + " has no modes: write " + kind.name);
    std::vector<std::string> names;
    for (const search_mode& mode : kind.modes)
        names.push_back(mode.name);
    return kind.modes[require_choice(
        "the mode of " + kind.title, name.substr(colon + 1), names)];
}

std::vector<const standard*> chosen_standards(const std::string& names,
                                              const std::string& scheme)
{
    std::vector<const standard*> chosen;
    for (const std::string& name : split_list(names))
        if (const standard* kind = &find_standard(name, scheme);
            std::count(chosen.begin(), chosen.end(), kind) == 0)
            chosen.push_back(kind);
    if (chosen.empty())
        for (const standard& each : all_standards())
            if (scheme.empty() ? each.is_real : each.takes_hint("scheme"))
                chosen.push_back(&find_standard(each.name, scheme));
    return chosen;
}

std::vector<field_rule> fields_of(const cell& record)
{
    std::vector<field_rule> fields = common_fields();
    if (const standard* kind = standard_of(record))
        fields.insert(fields.end(), kind->fields.begin(), kind->fields.end());
    return fields;
}

std::vector<standard_summary> standards()
{
    std::vector<standard_summary> all;
    for (const standard& kind : all_standards()) {
        all.push_back({ kind.name, kind.title, kind.frame_s, {} });
        for (const field_rule& each : kind.fields)
            all.back().fields.emplace_back(each.name(), each.label);
    }
    return all;
}

bool same_identity(const cell& a, const cell& b)
{
    if (a.id != b.id || a.standard != b.standard)
        return false;
    const standard* const kind = standard_of(a);
    return kind == nullptr || kind->agree_in(field_rule::identity, a, b);
}

bool same_cell(const cell& a, const cell& b)
{
    // Two transmitters with one id differ in their timing, if in nothing else.
    if (a.id_conflict && b.id_conflict && a.frame_start != b.frame_start &&
        !(a.cell_identity && std::tie(a.mcc, a.mnc, a.cell_identity) ==
                                 std::tie(b.mcc, b.mnc, b.cell_identity)))
        return false;
    // After a retune, another carrier may have the same offset.
    return same_identity(a, b) && (a.frequency_hz && b.frequency_hz
                                       ? same_carrier(*a.frequency_hz, *b.frequency_hz)
                                       : same_carrier(a.offset_hz, b.offset_hz));
}

} // namespace gr::cellsync
