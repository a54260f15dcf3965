// runner/host/host.hpp for Python. pexsbm/_engine.pyi has its types.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "bindings/python/running_call.hpp"
#include "runner/host/host.hpp"

namespace {

namespace nb = nanobind;
namespace host = pexsbm::host;
using Texts = std::vector<std::string>;

template <class Number>
using Numbers = nb::ndarray<const Number, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

struct Object {
  pexsbm::InputObject value;
};

struct Fit {
  host::FitHandle handle;
};

template <class Number>
std::vector<Number> vector_of(const Numbers<Number>& numbers) {
  return {numbers.data(), numbers.data() + numbers.size()};
}

std::string string_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

pexsbm::Frame frame_of(const nb::list& columns) {
  pexsbm::Frame frame;
  for (const nb::handle column : columns) {
    pexsbm::FrameColumn& own = frame.emplace_back();
    own.name = nb::cast<std::string>(column[0]);
    if (nb::isinstance<nb::list>(column[1])) {
      own.values = nb::cast<Texts>(column[1]);
    } else {
      own.values = vector_of(nb::cast<Numbers<double>>(column[1]));
    }
  }
  return frame;
}

/// A message may cite a path, which need not be UTF-8.
nb::object to_python(const std::string& text) {
  return nb::steal(
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

nb::object to_python(const Texts& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_python(text));
  return list;
}

/// The array takes over the vector's memory.
template <class Number>
nb::object to_python(std::vector<Number>&& numbers) {
  auto owned = std::make_unique<std::vector<Number>>(std::move(numbers));
  const nb::capsule owner(
      owned.get(), [](void* vector) noexcept { delete static_cast<std::vector<Number>*>(vector); });
  std::vector<Number>& kept = *owned.release();
  return nb::cast(nb::ndarray<nb::numpy, Number>(kept.data(), {kept.size()}, owner));
}

nb::object to_python(Texts&& texts) { return to_python(texts); }

nb::object to_python(pexsbm::Frame&& frame) {
  nb::list columns;
  for (pexsbm::FrameColumn& column : frame) {
    const auto convert = [](auto& values) { return to_python(std::move(values)); };
    columns.append(nb::make_tuple(to_python(column.name), std::visit(convert, column.values)));
  }
  return columns;
}

nb::object to_python(host::Frames&& frames) {
  nb::dict all;
  for (auto& [name, frame] : frames) all[name.c_str()] = to_python(std::move(frame));
  return all;
}

nb::object to_python(host::FitHandle&& handle) { return nb::cast(Fit{std::move(handle)}); }

/// From a `_call.Call`, which outlives the result and gives up its objects to it.
host::Call call_of(nb::handle given) {
  const auto write = [given](const std::string& text) {
    const nb::gil_scoped_acquire lock;
    given.attr("write")(to_python(text));
  };
  const auto warn = [given](const std::string& text, bool is_failed_check) {
    const nb::gil_scoped_acquire lock;
    given.attr("warn")(to_python(text), is_failed_check);
  };
  const auto check_for_interrupt = [] {
    const nb::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    RunningCall::stop_if_python_exits();
  };
  host::Call call{
      {write, warn, check_for_interrupt, nb::cast<bool>(given.attr("redraws")), "True", "False"}};
  for (const auto& [name, value] : nb::cast<nb::dict>(given.attr("options")))
    call.options[nb::cast<std::string>(name)] = string_of(nb::cast<nb::bytes>(value));
  for (const auto& [name, object] : nb::cast<nb::dict>(given.attr("objects")))
    call.objects[nb::cast<std::string>(name)] = std::move(nb::cast<Object&>(object).value);
  return call;
}

/// Calls `function` with `values` and the call, while other Python threads run.
template <class Function, class... Values>
auto unlocked(Function function, nb::handle given, Values&&... values) {
  const RunningCall running;
  host::Call call = call_of(given);
  const nb::gil_scoped_release unlock;
  return function(std::forward<Values>(values)..., std::move(call));
}

template <auto Function>
nb::object call_engine(nb::handle call) {
  return to_python(unlocked(Function, call));
}

template <auto Function, class... Values>
nb::object call_fit(Fit& fit, Values... values, nb::handle call) {
  return to_python(unlocked(Function, call, *fit.handle, values...));
}

void translate_error(const std::exception_ptr& error, void* /*payload*/) {
  const auto raise = [](nb::handle kind, const std::exception& cause) {
    PyErr_SetObject(kind.ptr(), to_python(cause.what()).ptr());
  };
  try {
    std::rethrow_exception(error);
  } catch (const pexsbm::InputError& cause) {
    raise(nb::module_::import_("pexsbm._errors").attr("InputError"), cause);
  } catch (const pexsbm::OutOfTime& cause) {
    raise(PyExc_TimeoutError, cause);
  } catch (const pexsbm::StorageError& cause) {
    raise(PyExc_OSError, cause);
  }
}

void define_objects(nb::module_& module) {
  const nb::class_<Object> object_type(module, "Object");
  module.def("table", [](const nb::list& columns, Texts row_names, bool has_row_names) {
    return Object{pexsbm::TableObject{frame_of(columns), std::move(row_names), has_row_names}};
  });
  module.def("layers", [](Texts names, Texts layers) {
    return Object{pexsbm::LayerVector{std::move(names), std::move(layers)}};
  });
  module.def("graph", [](Texts names, const Numbers<int>& sources, const Numbers<int>& targets,
                         bool is_directed, const nb::list& of_nodes, const nb::list& of_edges) {
    return Object{pexsbm::GraphObject{std::move(names), vector_of(sources), vector_of(targets),
                                      is_directed, frame_of(of_nodes), frame_of(of_edges)}};
  });
  module.def("relations", [](const nb::list& graphs) {
    std::vector<pexsbm::GraphObject> relations;
    for (const nb::handle each : graphs) {
      relations.push_back(
          std::move(std::get<pexsbm::GraphObject>(nb::cast<Object&>(each[1]).value)));
      relations.back().relation = nb::cast<std::string>(each[0]);
    }
    return Object{pexsbm::graph_of_relations(std::move(relations))};
  });
  module.def("matrix", [](Texts row_names, Texts column_names, const nb::list& relations) {
    pexsbm::MatrixObject matrix{std::move(row_names), std::move(column_names), {}};
    for (const nb::handle cells : relations) {
      matrix.relations.push_back({nb::cast<std::string>(cells[0]),
                                  vector_of(nb::cast<Numbers<int>>(cells[1])),
                                  vector_of(nb::cast<Numbers<int>>(cells[2])),
                                  vector_of(nb::cast<Numbers<double>>(cells[3]))});
    }
    return Object{std::move(matrix)};
  });
  module.def("draws", [](Texts names, const Numbers<double>& labels, bool has_names) {
    return Object{pexsbm::DrawsObject{std::move(names), vector_of(labels), has_names}};
  });
}

void define_fit(nb::module_& module) {
  nb::class_<Fit>(module, "Fit")
      .def("table", call_fit<host::table_of, std::string>)
      .def("text", call_fit<host::text_of, std::string>)
      .def("picture", call_fit<host::picture_of>)
      .def("predict", call_fit<host::predict>)
      .def("simulate", call_fit<host::simulate_from>)
      .def("save", [](Fit& fit, nb::handle call) { unlocked(host::save_fit, call, *fit.handle); })
      .def("stored_bytes", [](Fit& fit, nb::handle call) {
        const std::string bytes = unlocked(host::stored_bytes, call, *fit.handle);
        return nb::bytes(bytes.data(), bytes.size());
      });
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro declares it so.
NB_MODULE(_engine, module) {
  nb::register_exception_translator(translate_error);
  RunningCall::watch_exit_and_forks();
  // python-igraph may share our igraph, and never calls it without this lock.
  host::use_igraph_under(
      []() -> std::shared_ptr<void> { return std::make_shared<nb::gil_scoped_acquire>(); });
  define_objects(module);
  define_fit(module);
  module.def("fit", call_engine<host::fit>);
  module.def("summarize_draws", call_engine<host::summarize_draws>);
  module.def("open_fit", call_engine<host::open_fit>);
  module.def("restore_fit", [](const nb::bytes& bytes, nb::handle call) {
    return to_python(unlocked(host::restore_fit, call, string_of(bytes)));
  });
  module.def("run_study", [](nb::handle call) { unlocked(host::run_study, call); });
  module.def("read_results", call_engine<host::read_results>);
  module.def("describe_prior", call_engine<host::describe_prior>);
  module.def("simulate", call_engine<host::simulate>);
  module.def("compare", [](const nb::list& fits, nb::handle call) {
    std::vector<host::FitHandle> handles;
    for (const nb::handle each : fits) handles.push_back(nb::cast<Fit&>(each).handle);
    return to_python(unlocked(host::compare, call, handles));
  });
  module.def("embedded", host::embedded);
  module.def("options", host::options);
  module.def("version", host::version);
}
