#include "analysis/tables/data_table.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "core/support/registry.hpp"

namespace pexsbm {
namespace {

std::vector<Column> declare_columns() {
  using enum ColumnType;
  std::vector<Column> columns;
  for (const char* name :
       {"node", "layer", "source", "target", "type", "relation", "data", "method", "minus",
        "measure", "quantity", "note", "direction", "statistic", "model", "fit"})
    columns.emplace_back(name, text);
  for (const char* name :
       {"group", "other_group", "mode", "size", "replicate", "n", "rank", "draws", "bins",
        "horizontal", "upper_vertical", "lower_vertical", "chosen"})
    columns.emplace_back(name, whole);
  for (const char* name : {"value", "mean", "se", "lower", "upper", "difference", "probability",
                           "runner_up", "chain_gap", "truth", "chi_squared", "p_value", "passes",
                           "propensity", "edge_probability", "edge_mean", "observed", "score"})
    columns.emplace_back(name, real);
  for (const char* name : {"sampling_seconds", "summary_seconds"})
    columns.emplace_back(name, real, [](double value) { return fmt::format("{:.6f}", value); });
  return columns;
}

}  // namespace

const Column* declared_column(std::string_view name) {
  static const std::vector<Column> columns = declare_columns();
  return entry_named(columns, name);
}

Column::Column(const char* declared_name) {
  const Column* declared = declared_column(declared_name);
  if (declared == nullptr) throw std::logic_error(std::string("no column is ") + declared_name);
  *this = *declared;
}

Column Column::only_if(bool condition) && {
  is_included = condition;
  return std::move(*this);
}

DataTable DataTable::of(std::vector<Column> columns, std::vector<Row> rows) {
  return {std::move(columns), [rows = std::move(rows)](const RowSink& sink) {
            for (const Row& row : rows) sink(row);
          }};
}

void write_csv(const DataTable& table, const TextSink& sink) {
  std::string line;
  for (const Column& column : table.columns) {
    if (column.is_included) line += csv_text(column.name) + ',';
  }
  line.back() = '\n';
  sink(line);
  // Formatting is the main cost, and most similarities or weights equal the one before them.
  double last_value = 0;
  std::string (*last_format)(double) = nullptr;
  std::string last_text;
  table.for_each_row([&](const Row& row) {
    line.clear();
    const Cell* next = row.data();
    for (const Column& column : table.columns) {
      const Cell& cell = *next++;
      if (!column.is_included) continue;
      if (column.type == ColumnType::text) {
        line.append(csv_text(cell.text)).push_back(',');
        continue;
      }
      if (cell.number != last_value || column.format != last_format)
        last_text = (last_format = column.format)(last_value = cell.number) + ',';
      line += last_text;
    }
    line.back() = '\n';
    sink(line);
  });
}

std::string to_csv(const DataTable& table) {
  std::string csv;
  write_csv(table, [&](std::string_view line) { csv += line; });
  return csv;
}

}  // namespace pexsbm
