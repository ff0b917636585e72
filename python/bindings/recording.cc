// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/recording_reader.h>

#include <pybind11/numpy.h>

// python/cellsync/recording.py gives it its public form.
namespace gr::cellsync::bindings {

void bind_recording(py::module_& module)
{
    py::class_<recording_reader>(module, "_recording_reader")
        .def(py::init<const std::string&,
                      std::optional<double>,
                      std::optional<double>,
                      const std::string&>())
        .def("sample_rate", &recording_reader::sample_rate)
        .def("center_hz", &recording_reader::center_hz)
        .def("utc_s", &recording_reader::utc_s)
        .def("place", &recording_reader::place)
        .def("size", &recording_reader::size)
        .def("notes", &recording_reader::notes)
        .def("skip", &recording_reader::skip)
        .def("read", [](recording_reader& reader, std::uint64_t count) {
            const auto samples = reader.read(count);
            return py::array_t<std::complex<float>>(
                static_cast<py::ssize_t>(samples.size()), samples.data());
        });

    // For cellsync-plot, so that it reads its words as the command does.
    module.def("_parse_quantity", &read_quantity);
    module.def("_list_recordings", [](const std::vector<std::string>& paths) {
        const std::vector<std::string> names = list_recordings(paths);
        return std::vector<py::bytes>(names.begin(), names.end());
    });
}

} // namespace gr::cellsync::bindings
