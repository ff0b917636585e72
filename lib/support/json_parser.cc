// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/json.h"
#include "support/text.h"

namespace gr::cellsync {

namespace {

constexpr std::size_t deepest_nesting = 32;
constexpr std::size_t most_keys = 1000; // of one object; looking one up takes linear time
constexpr std::size_t most_values = 250000;

/// Turns a comma before a closing bracket into a blank.
std::string without_last_commas(std::string text)
{
    constexpr auto none = std::string::npos;
    std::size_t comma = none;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char letter = text[i];
        if (letter == '/') {
            const bool is_block = text[i + 1] == '*';
            i = std::min(text.find(is_block ? "*/" : "\n", i + 2), text.size()) +
                is_block;
        } else if (letter > ' ') {
            if ((letter == ']' || letter == '}') && comma != none)
                text[comma] = ' ';
            comma = letter == ',' ? i : none;
            if (letter == '"')
                for (++i; i < text.size() && text[i] != '"'; ++i)
                    i += text[i] == '\\' ? 1 : 0;
        }
    }
    return text;
}

/// Builds the document within the limits. The library's parser with a callback would take
/// quadratic time on a long list of objects.
class builder : public nlohmann::json_sax<json>
{
public:
    builder(json& document, const std::string& skipped)
        : d_next(&document), d_skipped(skipped)
    {
    }

    bool null() override { return add(nullptr); }
    bool boolean(bool value) override { return add(value); }
    bool number_integer(number_integer_t value) override { return add(value); }
    bool number_unsigned(number_unsigned_t value) override { return add(value); }
    bool number_float(double value, const string_t& /*text*/) override
    {
        return add(value);
    }
    bool string(string_t& value) override { return add(std::move(value)); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override
    {
        return open(json::value_t::object);
    }
    bool start_array(std::size_t /*size*/) override { return open(json::value_t::array); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override
    {
        json* const object = d_open.back();
        d_next = nullptr;
        if (object == nullptr ||
            (d_open.size() == 1 && name == d_skipped && !name.empty()))
            return true;
        if (object->size() == most_keys)
            refuse("an object has more than", most_keys, "keys");
        const auto [place, is_new] = object->emplace(name, nullptr);
        if (!is_new)
            throw std::invalid_argument("the key " + in_quotes(name) + " is given twice");
        d_next = &*place;
        return true;
    }

    bool parse_error(std::size_t /*position*/,
                     const std::string& /*token*/,
                     const json::exception& error) override
    {
        // Begins with the library's error number.
        const std::string message = error.what();
        throw std::invalid_argument(
            "not valid JSON: " + printable(message.substr(message.find(' ') + 1, 200)));
    }

private:
    [[noreturn]] static void refuse(const char* what, std::size_t limit, const char* unit)
    {
        throw std::invalid_argument(join({ what, std::to_string(limit), unit }, " "));
    }

    /// Where the next value goes; null within the skipped key.
    json* place()
    {
        if (!d_open.empty() && d_open.back() == nullptr)
            return nullptr;
        if (++d_values > most_values)
            refuse("it holds more than", most_values, "values");
        return !d_open.empty() && d_open.back()->is_array()
                   ? &d_open.back()->emplace_back()
                   : d_next;
    }

    template <class T>
    bool add(T&& value)
    {
        if (json* const target = place())
            *target = std::forward<T>(value);
        return true;
    }

    bool open(json::value_t kind)
    {
        if (d_open.size() == deepest_nesting)
            refuse("it is nested deeper than", deepest_nesting, "levels");
        if (json* const target = d_open.emplace_back(place()))
            *target = json(kind);
        return true;
    }

    bool close()
    {
        d_open.pop_back();
        return true;
    }

    json* d_next; ///< the value of the last key
    const std::string& d_skipped;
    std::vector<json*> d_open;
    std::size_t d_values = 0;
};

} // namespace

json parse_json(const std::string& text, const std::string& skipped)
{
    json document;
    builder events(document, skipped);
    json::sax_parse(
        without_last_commas(text), &events, json::input_format_t::json, true, true);
    return document;
}

} // namespace gr::cellsync
