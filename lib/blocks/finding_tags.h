// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pmt_codec.h"
#include "core/stage_chain.h"

namespace gr::cellsync {

/// The keys of a tag that belong to one stage's result. The same calls write them from
/// the result and read them into it, so a family's exchange(tag_keys&, Result&) says each
/// once.
class tag_keys
{
public:
    enum class direction { writing, reading };

    tag_keys(pmt::pmt_t dictionary, direction way)
        : d_dictionary(std::move(dictionary)), d_way(way)
    {
    }

    /// Reading leaves the value as it is when the key is absent.
    template <class T>
    void operator()(const char* key, T& value)
    {
        if (d_way == direction::writing) {
            if (const auto* known = known_value(value))
                d_dictionary =
                    pmt::dict_add(d_dictionary, pmt::intern(key), encode(*known));
        } else if (const auto found =
                       pmt::dict_ref(d_dictionary, pmt::intern(key), pmt::PMT_NIL);
                   !pmt::is_null(found)) {
            decode(found, filled(value));
        }
    }

    const pmt::pmt_t& dictionary() const { return d_dictionary; }

private:
    pmt::pmt_t d_dictionary;
    direction d_way;
};

/// The keys that every tag has: those of a finding, `dwell_begin` and `dwell_end`, and
/// `code`, `layout`, `state` and `values`, which are 0 or empty unless a result has them.
pmt::pmt_t common_tag(const sighting& latest);

/// Throws std::logic_error for a value of the wrong type.
sighting sighting_of_tag(const pmt::pmt_t& tag);

/// A stage whose results leave, and come in, as the values of tags.
class tagged_stage
{
public:
    virtual ~tagged_stage() = default;
    virtual stage& work() = 0;

    /// The findings of the stage before, for its next run.
    virtual const finding_list& taken() const = 0;
    /// `common` stands for the part of the tag that every finding has.
    virtual void take(const pmt::pmt_t& tag, const finding& common) = 0;
    virtual void clear() = 0;

    /// `found` is one of its results, and `shown` what the tag has in common with others.
    virtual pmt::pmt_t tag_of(const finding& found, const sighting& shown) const = 0;
};

template <class Stage>
class tagged : public tagged_stage
{
public:
    template <class... Arguments>
    explicit tagged(Arguments&&... arguments)
        : d_stage(std::forward<Arguments>(arguments)...)
    {
    }

    stage& work() override { return d_stage; }
    const finding_list& taken() const override { return d_taken; }
    void clear() override { d_taken.items.clear(); }

    void take(const pmt::pmt_t& tag, const finding& common) override
    {
        typename Stage::earlier_result result;
        static_cast<finding&>(result) = common;
        if constexpr (!std::is_same_v<typename Stage::earlier_result, finding>) {
            tag_keys keys(tag, tag_keys::direction::reading);
            exchange(keys, result);
        }
        d_taken.items.push_back(std::move(result));
    }

    pmt::pmt_t tag_of(const finding& found, const sighting& shown) const override
    {
        auto result = static_cast<const typename Stage::output&>(found);
        tag_keys keys(common_tag(shown), tag_keys::direction::writing);
        exchange(keys, result);
        return keys.dictionary();
    }

private:
    Stage d_stage;
    results_of<typename Stage::earlier_result> d_taken;
};

} // namespace gr::cellsync
