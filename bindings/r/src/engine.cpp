// runner/host/host.hpp for R. R/call.R is its only caller.

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include <cmath>
#include <cpp11.hpp>
#include <cpp11/declarations.hpp>
#include <cstring>

#include "bindings/r/src/lazy_bytes.hpp"
#include "runner/host/host.hpp"

namespace {

namespace host = pexsbm::host;
using cpp11::as_cpp;
using Texts = std::vector<std::string>;
using Numbers = std::vector<double>;
using Positions = std::vector<int>;
using FitPointer = cpp11::external_pointer<host::FitHandle>;

/// Calls `visit` with each element's name and value.
template <class Visit>
void for_each_named(const cpp11::list& list, const Visit& visit) {
  const Texts names = list.empty() ? Texts() : as_cpp<Texts>(list.names());
  for (R_xlen_t i = 0; i < list.size(); ++i) visit(names.at(i), list[i]);
}

pexsbm::Frame frame_of(const cpp11::list& columns) {
  pexsbm::Frame frame;
  for_each_named(columns, [&](const std::string& name, SEXP values) {
    frame.push_back(TYPEOF(values) == STRSXP ? pexsbm::FrameColumn{name, as_cpp<Texts>(values)}
                                             : pexsbm::FrameColumn{name, as_cpp<Numbers>(values)});
  });
  return frame;
}

pexsbm::MatrixCells cells_of(const std::string& relation, const cpp11::list& cells) {
  return {relation, as_cpp<Positions>(cells["rows"]), as_cpp<Positions>(cells["columns"]),
          as_cpp<Numbers>(cells["weights"])};
}

pexsbm::GraphObject graph_of(const cpp11::list& given, const std::string& relation) {
  return {.names = as_cpp<Texts>(given["names"]),
          .sources = as_cpp<Positions>(given["sources"]),
          .targets = as_cpp<Positions>(given["targets"]),
          .is_directed = as_cpp<bool>(given["is_directed"]),
          .of_nodes = frame_of(given["of_nodes"]),
          .of_edges = frame_of(given["of_edges"]),
          .unobserved_sources = as_cpp<Positions>(given["unobserved_sources"]),
          .unobserved_targets = as_cpp<Positions>(given["unobserved_targets"]),
          .relation = relation};
}

pexsbm::InputObject object_of(const cpp11::list& given) {
  const auto kind = as_cpp<std::string>(given["kind"]);
  const auto names = as_cpp<Texts>(given["names"]);
  if (kind == "table")
    return pexsbm::TableObject{frame_of(given["columns"]), names, as_cpp<bool>(given["has_names"])};
  if (kind == "layers") return pexsbm::LayerVector{names, as_cpp<Texts>(given["layers"])};
  if (kind == "draws")
    return pexsbm::DrawsObject{names, as_cpp<Numbers>(given["labels"]),
                               as_cpp<bool>(given["has_names"])};
  if (kind == "graph") return graph_of(given, "");
  if (kind == "relations") {
    const cpp11::list graphs(given["graphs"]);
    std::vector<pexsbm::GraphObject> relations;
    relations.reserve(names.size());
    for (const std::string& name : names)
      relations.push_back(graph_of(graphs[std::ssize(relations)], name));
    return pexsbm::graph_of_relations(std::move(relations));
  }
  pexsbm::InputObject object;
  auto& matrix = object.emplace<pexsbm::MatrixObject>();
  matrix.row_names = names;
  matrix.column_names = as_cpp<Texts>(given["column_names"]);
  for_each_named(given["relations"], [&](const std::string& name, SEXP cells) {
    matrix.relations.push_back(cells_of(name, cells));
  });
  return object;
}

host::Call call_of(const cpp11::list& given) {
  // The list keeps both from the garbage collector, and other threads may copy a bare pointer.
  SEXP write = given["write"];
  SEXP warn = given["warn"];
  host::Call call{{[write](const std::string& text) { cpp11::function{write}(text); },
                   [warn](const std::string& text, bool is_failed_check) {
                     cpp11::function{warn}(text, is_failed_check);
                   },
                   cpp11::check_user_interrupt, as_cpp<bool>(given["redraws"]), "TRUE", "FALSE",
                   /*takes_hdf5=*/true}};
  for_each_named(given["options"], [&](const std::string& name, SEXP value) {
    call.options[name] = as_cpp<std::string>(value);
  });
  for_each_named(given["objects"], [&](const std::string& name, SEXP object) {
    call.objects[name] = object_of(object);
  });
  return call;
}

cpp11::sexp to_r(const std::string& text) { return cpp11::as_sexp(text); }

cpp11::sexp to_r(const Texts& texts) { return cpp11::as_sexp(texts); }

cpp11::sexp to_r(const Numbers& numbers) {
  cpp11::sexp vector = cpp11::safe[Rf_allocVector](REALSXP, std::ssize(numbers));
  std::transform(numbers.begin(), numbers.end(), REAL(vector),
                 [](double number) { return std::isnan(number) ? NA_REAL : number; });
  return vector;
}

template <std::integral Whole>
cpp11::sexp to_r(const std::vector<Whole>& numbers) {
  cpp11::sexp vector = cpp11::safe[Rf_allocVector](INTSXP, std::ssize(numbers));
  std::copy(numbers.begin(), numbers.end(), INTEGER(vector));
  return vector;
}

cpp11::sexp to_r(const pexsbm::Frame& frame);

cpp11::sexp to_r(const pexsbm::FrameColumn& column) {
  return std::visit([](const auto& values) { return to_r(values); }, column.values);
}

template <class Items, class Name, class Value>
cpp11::sexp named_list(const Items& items, Name name, Value value) {
  cpp11::sexp list = cpp11::safe[Rf_allocVector](VECSXP, std::ssize(items));
  Texts names;
  for (const auto& item : items) {
    SET_VECTOR_ELT(list, std::ssize(names), to_r(std::invoke(value, item)));
    names.push_back(std::invoke(name, item));
  }
  list.names() = to_r(names).data();
  return list;
}

cpp11::sexp to_r(const pexsbm::Frame& frame) {
  return named_list(frame, &pexsbm::FrameColumn::name, std::identity());
}

cpp11::sexp to_r(const host::Frames& frames) {
  return named_list(frames, &host::Frames::value_type::first, &host::Frames::value_type::second);
}

cpp11::sexp to_r(host::FitHandle fit) {
  return SEXP(FitPointer(new host::FitHandle(std::move(fit))));
}

cpp11::sexp raw_vector_of(const std::string& bytes) {
  cpp11::sexp vector = cpp11::safe[Rf_allocVector](RAWSXP, std::ssize(bytes));
  std::memcpy(RAW(vector), bytes.data(), bytes.size());
  return vector;
}

cpp11::sexp act_on_fit(const std::string& action, host::HostedFit& fit, SEXP value,
                       host::Call call) {
  if (action == "table") return to_r(table_of(fit, as_cpp<std::string>(value), std::move(call)));
  if (action == "text") return to_r(text_of(fit, as_cpp<std::string>(value), std::move(call)));
  if (action == "picture") return to_r(picture_of(fit, std::move(call)));
  if (action == "predict") return to_r(predict(fit, std::move(call)));
  if (action == "simulate") return to_r(simulate_from(fit, std::move(call)));
  if (action == "stored_bytes") return raw_vector_of(stored_bytes(fit, std::move(call)));
  if (action != "save_fit") throw std::logic_error("unknown action " + action);
  save_fit(fit, std::move(call));
  return R_NilValue;
}

cpp11::sexp act(const std::string& action, SEXP value, host::Call call) {
  if (action == "fit") return to_r(host::fit(std::move(call)));
  if (action == "summarize_draws") return to_r(summarize_draws(std::move(call)));
  if (action == "open_fit") return to_r(open_fit(std::move(call)));
  if (action == "read_results") return to_r(read_results(std::move(call)));
  if (action == "describe_prior") return to_r(describe_prior(std::move(call)));
  if (action == "simulate") return to_r(simulate(std::move(call)));
  if (action == "embedded") return to_r(host::embedded(as_cpp<std::string>(value)));
  if (action == "compare") {
    std::vector<host::FitHandle> fits;
    for (SEXP each : cpp11::list(value)) fits.push_back(*FitPointer(each));
    return to_r(compare(fits, std::move(call)));
  }
  if (action == "restore_fit") {
    const cpp11::raws bytes(value);
    return to_r(restore_fit({bytes.begin(), bytes.end()}, std::move(call)));
  }
  if (action != "run_study") throw std::logic_error("unknown action " + action);
  run_study(std::move(call));
  return R_NilValue;
}

/// R signals it, once no C++ frame is left to unwind.
cpp11::sexp failure(const char* kind, const std::exception& error) {
  cpp11::sexp message = to_r(pexsbm::cause_of(error));
  message.attr("class") = "pexsbm_failure";
  message.attr("kind") = kind;
  return message;
}

cpp11::sexp act_or_fail(SEXP action, SEXP call, SEXP fit, SEXP value) {
  try {
    const auto name = as_cpp<std::string>(action);
    return fit == R_NilValue ? act(name, value, call_of(call))
                             : act_on_fit(name, **FitPointer(fit), value, call_of(call));
  } catch (const cpp11::unwind_exception&) {
    throw;
  } catch (const pexsbm::InputError& error) {
    return failure("pexsbm_input_error", error);
  } catch (const pexsbm::OutOfTime& error) {
    return failure("pexsbm_out_of_time", error);
  } catch (const std::exception& error) {
    return failure("pexsbm_engine_error", error);
  }
}

SEXP call_engine(SEXP action, SEXP call, SEXP fit, SEXP value) {
  BEGIN_CPP11
  return act_or_fail(action, call, fit, value);
  END_CPP11
}

/// A pointer that has been saved and read again points nowhere.
SEXP is_live(SEXP fit) {
  return Rf_ScalarLogical(TYPEOF(fit) == EXTPTRSXP && R_ExternalPtrAddr(fit) != nullptr ? 1 : 0);
}

template <class Function>
DL_FUNC routine(Function* function) {
  return reinterpret_cast<DL_FUNC>(reinterpret_cast<void (*)()>(function));
}

}  // namespace

extern "C" attribute_visible void R_init_pexsbm(DllInfo* library) {
  static const std::array<R_CallMethodDef, 4> routines{
      {{"call_engine", routine(call_engine), 4},
       {"is_live", routine(is_live), 1},
       {"lazy_bytes", routine(lazy_bytes::made_by), 1},
       {}}};
  R_registerRoutines(library, nullptr, routines.data(), nullptr, nullptr);
  lazy_bytes::register_class(library);
  R_useDynamicSymbols(library, FALSE);
}
