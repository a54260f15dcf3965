#pragma once

// What the readers take: a file, or an object that an R or Python session holds in its place.

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace pexsbm {

/// An object's missing value, as text. "NA" is a name there, such as Namibia's.
inline constexpr const char* missing_text = "<NA>";

/// A missing value is `missing_text` or not a number. Empty text is no value at all.
struct FrameColumn {
  std::string name;
  std::variant<std::vector<std::string>, std::vector<int>, std::vector<double>,
               std::vector<std::uint16_t>>
      values;

  int size() const;
  /// As a file would have it.
  std::string text(int row) const;
};

/// A data frame. Its columns are equally long.
using Frame = std::vector<FrameColumn>;

/// Edges, a matrix or nodes.
struct TableObject {
  Frame columns;
  std::vector<std::string> row_names;  ///< Or the rows' numbers.
  bool has_row_names = false;
};

/// A layer for each node: by name or, without names, in the network's order.
struct LayerVector {
  std::vector<std::string> names;
  std::vector<std::string> layers;
};

struct GraphObject {
  std::vector<std::string> names;
  std::vector<int> sources;  ///< Positions in `names`.
  std::vector<int> targets;
  bool is_directed = false;
  Frame of_nodes = {};
  Frame of_edges = {};
  std::vector<int> unobserved_sources = {};  ///< Pairs that were not observed in any relation.
  std::vector<int> unobserved_targets = {};
  std::optional<LayerVector> layers = {};
  /// If there are any, they hold the edges and attributes, and `names` has all their nodes.
  std::vector<GraphObject> relations = {};
  std::string relation = {};  ///< Its name, among those.
};

/// Graphs that each have the name of their `relation`, with their nodes matched by name.
GraphObject graph_of_relations(std::vector<GraphObject> graphs);

/// The cells that are not 0, counting from 0.
struct MatrixCells {
  std::string relation;  ///< Empty for a lone matrix.
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> weights;
};

/// One matrix a relation. A side without names has the numbers by which its language counts.
struct MatrixObject {
  std::vector<std::string> row_names;
  std::vector<std::string> column_names;
  std::vector<MatrixCells> relations;
  std::optional<LayerVector> layers = {};
};

/// One partition after another.
struct DrawsObject {
  std::vector<std::string> names;  ///< Of the nodes, or their numbers.
  std::vector<double> labels;
  bool has_names = false;
};

using InputObject = std::variant<TableObject, LayerVector, GraphObject, MatrixObject, DrawsObject>;

/// Whether these names only number a side of a matrix: 0, 1, ... or 1, 2, ..., or R's V1 and X1.
bool only_count(const std::vector<std::string>& names);

/// Nothing if the table lists edges. Throws an InputError that starts with `name` if it could be
/// either.
std::optional<MatrixObject> matrix_in_table(const TableObject& table, const std::string& name);

/// Gives a matrix whose sides only count the names of a graph or a matrix of the same shape.
void name_bare_matrix(MatrixObject& pairs, const InputObject& network);

/// Draws without names lie in the order of the nodes. Throws InputError unless there is just one.
/// `nodes` are the names as the network was read, with any node table.
void check_order_of_draws(const DrawsObject& draws, const InputObject& network,
                          const std::vector<std::string>& nodes, bool has_node_table);

struct Input {
  template <std::convertible_to<std::filesystem::path> Path>
  Input(const Path& file) : name(std::filesystem::path(file).string()) {}
  Input(std::string argument, std::shared_ptr<const InputObject> own)
      : name(std::move(argument)), object(std::move(own)) {}

  std::string name;  ///< The file's path, or the argument that gave the object.
  std::shared_ptr<const InputObject> object = nullptr;
};

}  // namespace pexsbm
