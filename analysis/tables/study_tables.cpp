#include "analysis/tables/study_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/text/escape.hpp"
#include "core/model/grid.hpp"

namespace pexsbm {
namespace {

std::string heading_of(Measure measure) {
  const MeasureInfo& info = info_of(measure);
  return info.unit.empty() ? info.name : fmt::format("{} ({})", info.name, info.unit);
}

std::string cell_text(const MeanWithError& value, int decimals) {
  if (value.count == 0) return "";
  const std::string mean = fixed(value.mean, decimals);
  return std::isnan(value.error) ? mean
                                 : fmt::format("{} ({})", mean, fixed(value.error, decimals));
}

std::vector<Measure> measures_shown(const TableView& view, const std::vector<ResultCell>& cells) {
  using enum Measure;
  const auto absent = [&](Measure measure) {
    return std::all_of(cells.begin(), cells.end(),
                       [&](const ResultCell& cell) { return cell.values(measure).empty(); });
  };
  std::vector<Measure> measures = view.measures;
  if (measures.empty()) {
    measures = {vi,       groups,   groups_median, expected_vi, ball_radius,     waic,
                edge_mse, edge_auc, misallocated,  hidden_auc,  hidden_log_score};
  }
  std::erase_if(measures, absent);
  return measures;
}

std::set<int> sizes_of(const std::vector<ResultCell>& cells) {
  std::set<int> sizes;
  for (const ResultCell& cell : cells) sizes.insert(cell.size);
  return sizes;
}

std::string title_of(const StudyResults& results, const TableView& view,
                     const std::set<int>& sizes) {
  return fmt::format("{}: {}{}", view.title, results.data_names[view.data],
                     sizes.size() == 1 ? fmt::format(", {} nodes", *sizes.begin()) : "");
}

std::string count_text(const ResultCell& cell) {
  return cell.done() == count_of(cell.rows)
             ? std::to_string(cell.done())
             : fmt::format("{} of {}", cell.done(), cell.rows.size());
}

/// The first columns of a row: the method and, where there are several, the size.
std::vector<std::string> lead_cells(const StudyResults& results, const ResultCell& cell,
                                    bool with_size) {
  std::vector<std::string> row{results.method_names[cell.method]};
  if (with_size) row.push_back(std::to_string(cell.size));
  return row;
}

std::vector<std::string> header_of(bool with_size, const std::vector<Measure>& measures) {
  std::vector<std::string> header{"method"};
  if (with_size) header.emplace_back("nodes");
  header.emplace_back("n");
  for (const Measure measure : measures) header.push_back(heading_of(measure));
  return header;
}

void fill_sizes_across(Table& table, const StudyResults& results, const TableView& view,
                       const std::vector<ResultCell>& cells, Measure measure) {
  table.title += ", " + heading_of(measure) + " by number of nodes";
  table.header = {"method", "n"};
  for (const int size : sizes_of(cells)) table.header.push_back(std::to_string(size));
  for (const int method : view.methods) {
    std::vector<std::string> row{results.method_names[method],
                                 std::to_string(cells.front().rows.size())};
    for (const ResultCell& cell : cells) {
      if (cell.method != method) continue;
      row.push_back(cell_text(mean_with_error(cell.values(measure)), info_of(measure).decimals));
      if (count_text(cell) != row[1]) row.back() += " n = " + count_text(cell);
    }
    if (row.size() == table.header.size()) table.rows.push_back(row);
  }
}

}  // namespace

std::vector<ResultCell> cells_in(const TableView& view, const std::vector<ResultCell>& cells) {
  std::vector<ResultCell> shown;
  for (const int method : view.methods) {
    std::copy_if(
        cells.begin(), cells.end(), std::back_inserter(shown),
        [&](const ResultCell& cell) { return cell.data == view.data && cell.method == method; });
  }
  std::stable_sort(shown.begin(), shown.end(),
                   [](const auto& a, const auto& b) { return a.size < b.size; });
  return shown;
}

Table means_table(const StudyResults& results, const TableView& view,
                  const std::vector<ResultCell>& cells) {
  const std::vector<Measure> measures = measures_shown(view, cells);
  const std::set<int> sizes = sizes_of(cells);
  Table table{title_of(results, view, sizes), header_of(sizes.size() > 1, measures)};
  table.note = "Mean (Monte Carlo standard error) over n replicates.";
  if (sizes.size() > 1 && measures.size() == 1) {
    fill_sizes_across(table, results, view, cells, measures.front());
    return table;
  }
  bool has_quotes = false;
  for (const ResultCell& cell : cells) {
    std::vector<std::string> row = lead_cells(results, cell, sizes.size() > 1);
    row.push_back(count_text(cell));
    for (const Measure measure : measures) {
      row.push_back(cell_text(mean_with_error(cell.values(measure)), info_of(measure).decimals));
      const auto quote = view.quotes.find({cell.method, measure});
      if (quote == view.quotes.end() || sizes.size() > 1) continue;
      row.back() += " [" + quote->second + "]";
      has_quotes = true;
    }
    table.rows.push_back(row);
  }
  if (has_quotes) table.note += " In square brackets: quoted from the paper, not computed.";
  return table;
}

Table differences_table(const StudyResults& results, const TableView& view,
                        const std::vector<ResultCell>& cells) {
  using enum Measure;
  std::vector<Measure> measures = measures_shown(view, cells);
  std::erase_if(measures,
                [](Measure m) { return m == groups || m == groups_median || m == groups_iqr; });
  const std::set<int> sizes = sizes_of(cells);
  const std::string& first = results.method_names[cells.front().method];
  Table table{title_of(results, view, sizes) + ", paired differences from " + first,
              header_of(sizes.size() > 1, measures)};
  table.note = fmt::format(
      "Each method less {} on the same network: mean (standard error) over n replicates.", first);
  const ResultCell* reference = nullptr;
  for (const ResultCell& cell : cells) {
    if (reference == nullptr || reference->size != cell.size) {
      reference = &cell;
      continue;
    }
    std::vector<std::string> row = lead_cells(results, cell, sizes.size() > 1);
    const int pairs = paired_difference(cell, *reference, groups).count;
    row.push_back(std::to_string(pairs));
    for (const Measure measure : measures) {
      row.push_back(
          cell_text(paired_difference(cell, *reference, measure), info_of(measure).decimals + 1));
    }
    if (pairs > 1 && !measures.empty()) table.rows.push_back(row);
  }
  return table;
}

}  // namespace pexsbm
