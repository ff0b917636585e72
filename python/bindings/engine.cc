// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/cell_text.h>
#include <gr_cellsync/generate.h>
#include <gr_cellsync/search.h>
#include <gr_cellsync/standards.h>
#include <gr_cellsync/survey.h>

#include <pybind11/numpy.h>

#include <utility>

// What works without a flowgraph. python/cellsync/arrays.py gives it its public form.
namespace gr::cellsync::bindings {

namespace {

using samples_array =
    py::array_t<std::complex<float>, py::array::c_style | py::array::forcecast>;

template <class T>
py::object field_to_python(const T& value)
{
    return py::cast(value);
}

py::object field_to_python(const std::vector<plmn>& networks)
{
    py::list items;
    for (const plmn& network : networks)
        items.append(py::dict("mcc"_a = network.mcc, "mnc"_a = network.mnc));
    return std::move(items);
}

template <class T>
void field_from_python(py::handle from, T& value)
{
    value = from.cast<T>();
}

void field_from_python(py::handle from, std::optional<std::vector<plmn>>& networks)
{
    networks.emplace();
    for (const py::handle item : from)
        networks->push_back(
            { item["mcc"].cast<std::string>(), item["mnc"].cast<std::string>() });
}

/// A searcher whose cells pass through a survey.
struct surveying_searcher {
    surveying_searcher(const search_options& options, const survey_options& asked)
        : finder(options),
          surveyor(asked,
                   [this](const std::vector<cell>& ended) {
                       rows.insert(rows.end(), ended.begin(), ended.end());
                   }),
          sample_rate(options.sample_rate)
    {
        surveyor.listen(options);
        finder.set_sighting_listener([this](const cell& seen) { surveyor.hear(seen); });
    }

    void push(const samples_array& samples)
    {
        constexpr py::ssize_t piece = 1 << 18; // between them, Ctrl-C is heard
        surveyor.advance(finder.progress().input_s +
                         static_cast<double>(samples.size()) / sample_rate);
        for (py::ssize_t first = 0; first < samples.size(); first += piece) {
            if (PyErr_CheckSignals() != 0)
                throw py::error_already_set();
            const py::gil_scoped_release unlocked;
            finder.push(samples.data() + first, std::min(piece, samples.size() - first));
            surveyor.settle(finder.progress().settled_s);
        }
    }

    void flush()
    {
        finder.flush();
        surveyor.flush();
    }

    py::list cells()
    {
        std::vector<cell> records = finder.cells();
        for (cell& record : records)
            record = surveyor.completed(record);
        return to_python(records);
    }

    std::vector<std::string> notes()
    {
        cells(); // which marks those that are known as heard
        for (std::string& line : surveyor.take_notes())
            survey_notes.push_back(std::move(line));
        std::vector<std::string> lines = finder.notes();
        for (const auto& more : { survey_notes, surveyor.unheard() })
            lines.insert(lines.end(), more.begin(), more.end());
        return lines;
    }

    searcher finder;
    survey surveyor;
    double sample_rate;
    std::vector<cell> rows;
    std::vector<std::string> survey_notes;
};

std::vector<cell> cells_from_python(const std::vector<py::dict>& rows)
{
    std::vector<cell> records;
    records.reserve(rows.size());
    for (const py::dict& fields : rows)
        records.push_back(cell_from_python(fields));
    return records;
}

py::tuple rows_and_notes(const log_rows& read)
{
    return py::make_tuple(to_python(read.rows), read.notes);
}

void bind_options(py::module_& module)
{
    py::class_<survey_options>(module, "_survey_options")
        .def(py::init<std::optional<double>, std::string, std::string, std::string>());
    py::class_<excluded_cell>(module, "_excluded_cell")
        .def(py::init<int, double, double, bool>());
    py::class_<search_hints>(module, "_search_hints")
        .def_readwrite("excluded", &search_hints::excluded)
        .def_readwrite("neighbours", &search_hints::neighbours)
        .def_readwrite("frame_start", &search_hints::frame_start)
        .def_readwrite("antennas", &search_hints::antennas)
        .def_readwrite("first_layer_group", &search_hints::first_layer_group);
    py::class_<search_options>(module, "_search_options")
        .def(py::init<>())
        .def_readwrite("sample_rate", &search_options::sample_rate)
        .def_readwrite("center_hz", &search_options::center_hz)
        .def_readwrite("standard", &search_options::standard)
        .def_readwrite("scheme", &search_options::scheme)
        .def_readwrite("max_offset_hz", &search_options::max_offset_hz)
        .def_readwrite("max_clock_ppm", &search_options::max_clock_ppm)
        .def_readwrite("revisit_s", &search_options::revisit_s)
        .def_readwrite("clock_ppm", &search_options::clock_ppm)
        .def_readwrite("threads", &search_options::threads)
        .def_readwrite("hints", &search_options::hints);
}

} // namespace

py::object to_python(const cell& record)
{
    py::object fields = py::module_::import("gnuradio.cellsync.cell").attr("Cell")();
    for_each_known_field(record, [&](const char* name, const auto& value) {
        fields[name] = field_to_python(value);
    });
    return fields;
}

py::list to_python(const std::vector<cell>& records)
{
    py::list items;
    for (const cell& record : records)
        items.append(to_python(record));
    return items;
}

cell cell_from_python(const py::dict& fields)
{
    cell record;
    for_each_cell_field([&](const char* name, auto member) {
        if (fields.contains(name))
            field_from_python(fields[name], record.*member);
    });
    return record;
}

void bind_engine(py::module_& module)
{
    bind_options(module);
    using self = surveying_searcher;
    py::class_<self>(module, "_searcher")
        .def(py::init<const search_options&, const survey_options&>())
        .def("push", &self::push)
        .def("flush", &self::flush, py::call_guard<py::gil_scoped_release>())
        .def("cells", &self::cells)
        .def("rows", [](self& own) { return to_python(std::exchange(own.rows, {})); })
        .def("notes", &self::notes)
        .def("diagnosis", [](const self& own) { return own.finder.diagnosis(); });
    module.def("_read_log",
               [](const std::string& path) { return rows_and_notes(read_log(path)); });
    module.def("_merge_logs", [](const std::vector<std::string>& paths) {
        return rows_and_notes(merge_logs(paths));
    });

    module.def("_generate",
               [](const std::string& scene,
                  double sample_rate,
                  double duration_s,
                  std::optional<double> center_hz,
                  std::uint64_t seed) {
                   const auto samples =
                       generate(scene, sample_rate, duration_s, center_hz, seed);
                   return samples_array(static_cast<py::ssize_t>(samples.size()),
                                        samples.data());
               });
    module.def("_same_cell", [](const py::dict& a, const py::dict& b) {
        return same_cell(cell_from_python(a), cell_from_python(b));
    });
    py::class_<standard_summary>(module, "_standard")
        .def_readonly("name", &standard_summary::name)
        .def_readonly("title", &standard_summary::title)
        .def_readonly("frame_s", &standard_summary::frame_s)
        .def_readonly("fields", &standard_summary::fields);
    module.def("_standards", &standards);
    module.attr("_default_max_clock_ppm") = defaults::max_clock_ppm;
    module.def("_table", [](const std::vector<py::dict>& rows) {
        return table_text(cells_from_python(rows));
    });
    module.def("_geojson", [](const std::vector<py::dict>& rows) {
        return geojson_text(cells_from_python(rows));
    });
}

} // namespace gr::cellsync::bindings
