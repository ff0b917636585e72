// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/containers/containers.h"
#include "support/confined.h"
#include "support/late_library.h"
#include "support/limits.h"
#include "support/lines.h"
#include "support/text.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <mutex>

#ifdef CELLSYNC_LIBRARY
#include <matio.h>
#endif

namespace gr::cellsync {

namespace {

#ifdef CELLSYNC_LIBRARY

constexpr std::size_t fewest_samples = 256;
constexpr std::size_t most_variables = 1000;
constexpr int deepest_struct = 3;
constexpr double most_growth = 100; // as for other compressed files
constexpr double free_growth_bytes = 16 << 20;
constexpr double array_copies = 5; // I, Q, both interleaved, and the library's buffers
constexpr double slowest_bytes_per_s = 10e6;

const late_library& library()
{
    static const late_library loaded(CELLSYNC_LIBRARY, "a MATLAB file");
    return loaded;
}

using variable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

/// The library reads only whole files, by their names.
class named_file
{
public:
    explicit named_file(byte_source& bytes)
    {
        if (bytes.on_disk() && bytes.on_disk()->first_byte == 0) {
            path = bytes.on_disk()->path;
            return;
        }
        const std::string all = bytes.read_all(largest_converted_bytes);
        path = std::filesystem::temp_directory_path() / "cellsync-XXXXXX";
        const int descriptor = ::mkstemp(path.data());
        if (descriptor < 0)
            throw io_failure("cannot write " + in_quotes(path));
        ::close(descriptor);
        d_copy.reset(&path);
        file(path, file::mode::replace).write(all);
    }

    std::string path;

private:
    std::unique_ptr<std::string, void (*)(std::string*)> d_copy{
        nullptr, [](std::string* name) { ::unlink(name->c_str()); }
    };
};

double items_of(const matvar_t& array)
{
    double items = array.dims != nullptr ? 1 : 0;
    for (int axis = 0; axis < array.rank && array.dims != nullptr; ++axis)
        items *= static_cast<double>(array.dims[axis]);
    return items;
}

/// Null unless it holds numbers that can be samples.
const sample_format* format_of(const matvar_t& array)
{
    constexpr std::array names{ "cf64", "cf32", "ci8",  "cu8",
                                "ci16", "cu16", "ci32", "cu32" };
    const bool is_numbers = array.class_type >= MAT_C_DOUBLE &&
                            array.class_type <= MAT_C_UINT32 && array.isLogical == 0;
    return is_numbers ? match_sample_format(names[array.class_type - MAT_C_DOUBLE])
                      : nullptr;
}

/// An array, by the name of its variable and of the fields that lead to it.
struct leaf {
    std::string name;
    const matvar_t* array;
};

void add_leaves(const std::string& name,
                matvar_t& array,
                int depth,
                std::vector<leaf>& leaves)
{
    if (format_of(array) != nullptr && array.rank == 2 && array.dims != nullptr)
        leaves.push_back({ name, &array });
    if (array.class_type != MAT_C_STRUCT || items_of(array) != 1 ||
        depth == deepest_struct || array.data == nullptr)
        return;
    char* const* const names = LATE(Mat_VarGetStructFieldnames)(&array);
    for (unsigned index = 0;
         names != nullptr && index < LATE(Mat_VarGetNumberOfFields)(&array);
         ++index)
        if (matvar_t* const field = LATE(Mat_VarGetStructFieldByIndex)(&array, index, 0);
            field != nullptr && names[index] != nullptr)
            add_leaves(name + "." + names[index], *field, depth + 1, leaves);
}

/// A row or a column of numbers.
struct line {
    leaf source;
    std::size_t index; ///< among the rows or columns
    bool is_imaginary;

    std::size_t width() const
    {
        return std::min(source.array->dims[0], source.array->dims[1]);
    }
    std::size_t length() const
    {
        return std::max(source.array->dims[0], source.array->dims[1]);
    }
    bool is_column() const { return source.array->dims[0] == length(); }
};

struct signal {
    std::string name;
    line i;
    line q;
};

std::string last_name(const leaf& each)
{
    return lower_case(each.name.substr(each.name.rfind('.') + 1));
}

/// Complex arrays; failing those, real ones of two columns, or two that are named I and
/// Q.
std::vector<signal> signals_in(const std::vector<leaf>& leaves)
{
    std::vector<signal> complex;
    std::vector<signal> real;
    for (const leaf& each : leaves) {
        const line first{ each, 0, false };
        if (first.length() < fewest_samples || first.width() == 0 ||
            first.width() > recording_layout::most_channels)
            continue;
        for (std::size_t index = 0; each.array->isComplex != 0 && index < first.width();
             ++index)
            complex.push_back(
                { each.name + (first.width() > 1 ? "." + std::to_string(index) : ""),
                  { each, index, false },
                  { each, index, true } });
        if (first.width() == 2)
            real.push_back({ each.name, first, { each, 1, false } });
        for (const leaf& other : leaves)
            if (last_name(each) == "i" && last_name(other) == "q" && first.width() == 1 &&
                items_of(*other.array) == items_of(*each.array) &&
                other.array->class_type == each.array->class_type)
                real.push_back({ each.name, first, { other, 0, false } });
    }
    return complex.empty() ? real : complex;
}

class matlab_file
{
public:
    matlab_file(const std::string& path, double room_bytes)
        : d_file(LATE(Mat_Open)(path.c_str(), MAT_ACC_RDONLY), LATE(Mat_Close)),
          d_room_bytes(room_bytes)
    {
        if (!d_file)
            throw std::invalid_argument("it is no MATLAB file, or is damaged");
        while (d_variables.size() < most_variables) {
            variable next(LATE(Mat_VarReadNextInfo)(d_file.get()), LATE(Mat_VarFree));
            if (!next && d_variables.empty())
                throw std::invalid_argument("it is empty, or is damaged");
            if (!next)
                return;
            if (next->name != nullptr)
                add_leaves(next->name, *next, 0, leaves);
            d_variables.push_back(std::move(next));
        }
        throw std::invalid_argument("it has more than the limit of " +
                                    std::to_string(most_variables) + " variables");
    }

    /// Where its first number lies. Only that array is read.
    const char* numbers_of(const line& wanted)
    {
        auto* const array = const_cast<matvar_t*>(wanted.source.array);
        const std::size_t value_bytes = format_of(*array)->bytes / 2;
        const double bytes = items_of(*array) * static_cast<double>(value_bytes) *
                             (array->isComplex != 0 ? 2 : 1);
        if (bytes > d_room_bytes)
            throw std::invalid_argument(
                in_quotes(wanted.source.name) +
                " is larger than the limit of 1024 MiB, or of 100 times the file");
        const bool is_read =
            array->data != nullptr || LATE(Mat_VarReadDataAll)(d_file.get(), array) == 0;
        const void* data = array->data;
        if (const auto* const split = static_cast<const mat_complex_split_t*>(data);
            split != nullptr && array->isComplex != 0)
            data = wanted.is_imaginary ? split->Im : split->Re;
        if (!is_read || data == nullptr ||
            static_cast<double>(array->nbytes) <
                items_of(*array) * static_cast<double>(value_bytes))
            throw std::invalid_argument(in_quotes(wanted.source.name) +
                                        " is damaged or cut short");
        return static_cast<const char*>(data) +
               wanted.index * (wanted.is_column() ? wanted.length() : 1) * value_bytes;
    }

    std::vector<leaf> leaves;

private:
    std::unique_ptr<mat_t, int (*)(mat_t*)> d_file;
    double d_room_bytes;
    std::vector<variable> d_variables;
};

template <class Number>
double load(const char* bytes)
{
    Number value{};
    std::memcpy(&value, bytes, sizeof value);
    return value;
}

void read_scalars(matlab_file& opened, recording_facts& facts)
{
    for (const leaf& each : opened.leaves) {
        const matio_classes kind = each.array->class_type;
        if (items_of(*each.array) != 1 ||
            (kind != MAT_C_DOUBLE && kind != MAT_C_SINGLE && kind < MAT_C_INT32))
            continue;
        const char* const bytes = opened.numbers_of({ each, 0, false });
        take_named_fact(last_name(each),
                        kind == MAT_C_DOUBLE   ? load<double>(bytes)
                        : kind == MAT_C_SINGLE ? load<float>(bytes)
                                               : load<std::uint32_t>(bytes),
                        facts);
    }
}

/// The texts in which a file's contents leave the process that reads it.
enum sent { samples_text, format_text, rate_text, center_text, first_part_text };

std::string text_of(const std::optional<double>& number)
{
    return number ? std::string(reinterpret_cast<const char*>(&*number), sizeof(double))
                  : "";
}

std::optional<double> number_in(const std::string& text)
{
    return text.empty() ? std::nullopt : std::optional(load<double>(text.data()));
}

std::vector<std::string> contents_of(matlab_file opened, const container& in)
{
    const std::vector<signal> signals = signals_in(opened.leaves);
    if (signals.empty())
        throw std::invalid_argument("it holds no complex vector, no two columns of I and "
                                    "Q, and no variables I and Q; or it is damaged");
    std::vector<std::string> texts(first_part_text);
    for (const signal& each : signals)
        texts.push_back(each.name);
    if (!in.wants_samples)
        return texts;
    recording_facts facts;
    read_scalars(opened, facts);
    const auto& [name, i, q] =
        signals[chosen_part({ texts.begin() + first_part_text, texts.end() }, in.part)];
    const sample_format& format = *format_of(*i.source.array);
    texts[format_text] = format.name;
    texts[rate_text] = text_of(facts.sample_rate);
    texts[center_text] = text_of(facts.center_hz);
    texts[samples_text] = interleaved(opened.numbers_of(i),
                                      opened.numbers_of(q),
                                      format.bytes / 2,
                                      i.is_column() ? 1 : i.width(),
                                      i.length());
    return texts;
}

/// The library believes the sizes in a damaged file, and takes gigabytes and minutes.
recording_layout read_variables(container& in)
{
    static std::mutex fork_mutex; // else a second copy would hold the first one's pipe
    const std::lock_guard held(fork_mutex);
    LATE(Mat_LogInitFunc)("", [](int /*level*/, auto* /*message*/) {});
    const named_file named(in.bytes);
    const auto file_bytes = static_cast<double>(std::filesystem::file_size(named.path));
    const double array_bytes = std::min<double>(
        free_growth_bytes + most_growth * file_bytes, largest_converted_bytes);
    auto texts = run_confined(
        { array_copies * array_bytes + file_bytes,
          2 + array_bytes / slowest_bytes_per_s },
        [&] { return contents_of(matlab_file(named.path, array_bytes), in); });
    if (!texts)
        throw std::invalid_argument("it is damaged, or needs more than the limit of "
                                    "memory or time for a file of its size");
    recording_layout layout;
    layout.parts.assign(texts->begin() + first_part_text, texts->end());
    if (!in.wants_samples)
        return layout;
    layout.facts.format = &find_sample_format((*texts)[format_text]);
    layout.facts.sample_rate = number_in((*texts)[rate_text]);
    layout.facts.center_hz = number_in((*texts)[center_text]);
    layout.is_converted = true;
    in.bytes = byte_source::of_bytes(std::move((*texts)[samples_text]));
    return layout;
}

#else

recording_layout read_variables(container& /*in*/)
{
    throw std::invalid_argument(
        "a MATLAB file needs libmatio, which this was built without");
}

#endif

} // namespace

maybe_layout read_matlab(container& in)
{
    // Version 4 bears no mark.
    if (!starts_with(in.bytes.peek(0, 7), "MATLAB ") &&
        (in.extension != ".mat" || in.given.format != nullptr))
        return std::nullopt;
    return read_variables(in);
}

} // namespace gr::cellsync
