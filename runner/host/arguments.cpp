#include "runner/host/arguments.hpp"

namespace pexsbm::host {
namespace {

template <class Object>
Object* object_named(Call& call, const std::string& name) {
  return call.objects.contains(name) ? std::get_if<Object>(&call.objects[name]) : nullptr;
}

void find_matrices(Call& call) {
  for (const std::string name : {"network", "observed", "missing"}) {
    const auto* table = object_named<TableObject>(call, name);
    if (table == nullptr || (call.options.contains("columns") && name != "missing")) continue;
    if (table->row_names.empty() && name == "missing") {
      call.objects.erase(name);
    } else if (std::optional<MatrixObject> matrix = matrix_in_table(*table, name)) {
      call.objects[name] = std::move(*matrix);
    }
  }
}

/// A bare matrix of unobserved pairs lies as the network does, whatever the order of `nodes`.
void name_missing_pairs(Call& call) {
  auto* missing = object_named<MatrixObject>(call, "missing");
  if (missing != nullptr && call.objects.contains("network"))
    name_bare_matrix(*missing, call.objects.at("network"));
}

/// A graph or a matrix keeps the order of its nodes. For anything else the layers are a node table.
void place_layers(Call& call) {
  auto* layers = object_named<LayerVector>(call, "layers");
  if (layers == nullptr) return;
  if (call.options.contains("layer_column"))
    throw InputError("give either --layers or `layer_column`");
  if (call.options.contains("nodes") || call.objects.contains("nodes"))
    throw InputError("beside --nodes, --layers can only name one of its columns");
  auto* graph = object_named<GraphObject>(call, "network");
  auto* matrix = object_named<MatrixObject>(call, "network");
  if (graph == nullptr && matrix == nullptr) return;
  (graph != nullptr ? graph->layers : matrix->layers) = std::move(*layers);
  call.objects.erase("layers");
}

}  // namespace

Arguments arguments_of(Call& call, const std::string& operand) {
  const auto flag_of = [&](const std::string& argument) {
    const std::string name = flag_name_of(argument);
    if (name == "layers" && call.objects.contains(name)) return std::string("nodes");
    return name == operand ? "" : name == "newdata" ? "new" : name;
  };
  find_matrices(call);
  name_missing_pairs(call);
  place_layers(call);
  Arguments arguments;
  for (const auto& [name, value] : call.options) {
    // The system would take it for the end of a path.
    if (value.find('\0') != std::string::npos) throw InputError(name + " holds a zero byte");
    if (name == operand && value.empty()) throw InputError(name + " is empty");
    arguments.set(flag_of(name), value);
  }
  for (auto& [name, object] : call.objects) arguments.set(flag_of(name), name, std::move(object));
  return arguments;
}

}  // namespace pexsbm::host
