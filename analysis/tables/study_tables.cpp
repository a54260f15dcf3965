#include "analysis/tables/study_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/summary/precision.hpp"
#include "analysis/tables/study_axes.hpp"
#include "core/support/grid.hpp"

namespace pexsbm {
namespace {

std::string cell_text(const MeanWithError& value, int decimals) {
  if (value.count == 0) return "";
  const std::string mean = fixed(value.mean, decimals);
  return std::isnan(value.error) ? mean
                                 : fmt::format("{} ({})", mean, fixed(value.error, decimals));
}

std::string cell_text(const ResultCell& cell, Measure measure) {
  const std::vector<double> values = cell.values(measure);
  const int decimals = info_of(measure).decimals;
  if (!info_of(measure).is_share || values.size() < 2)
    return cell_text(mean_with_error(values), decimals);
  const auto [lower, upper] = interval_of_share(values);
  return fmt::format("{} ({}, {})", fixed(mean_of(values), decimals), fixed(lower, decimals),
                     fixed(upper, decimals));
}

std::vector<Measure> measures_shown(const TableView& view, const std::vector<ResultCell>& cells) {
  using enum Measure;
  const auto absent = [&](Measure measure) {
    return methods_with(measure, view.methods, cells).empty();
  };
  const bool has_factors = std::any_of(
      cells.begin(), cells.end(), [](const ResultCell& cell) { return cell.levels != Levels(); });
  std::vector<Measure> measures = view.measures;
  if (measures.empty()) {
    measures = has_factors && !absent(vi)
                   ? std::vector{vi, ari, exact, groups, ball_covers, true_groups_probability}
                   : std::vector{vi, groups, groups_median, expected_vi, ball_radius, waic};
    measures.insert(measures.end(),
                    {edge_mse, edge_auc, misallocated, hidden_auc, hidden_log_score});
  }
  const bool has_misfit = std::ranges::any_of(
      cells, [](const ResultCell& cell) { return std::ranges::count(cell.values(misfit), 1) > 0; });
  if (view.measures.empty() && has_misfit) measures.push_back(misfit);
  std::erase_if(measures, absent);
  return measures;
}

bool has_equal_replicates(const std::vector<ResultCell>& cells,
                          const std::vector<Measure>& measures) {
  return std::ranges::any_of(measures, [&](Measure measure) {
    return !info_of(measure).is_share && std::ranges::any_of(cells, [&](const ResultCell& cell) {
      return are_all_equal(cell.values(measure));
    });
  });
}

std::string title_of(const StudyResults& results, const TableView& view,
                     const std::vector<ResultCell>& cells) {
  return fmt::format("{}: {}{}", view.title, results.data_names[view.data],
                     shared_levels_text(cells));
}

std::string count_text(const ResultCell& cell) {
  return cell.done() == count_of(cell.rows)
             ? std::to_string(cell.done())
             : fmt::format("{} of {}", cell.done(), cell.rows.size());
}

/// The first columns of a row: the method and its place on these axes.
std::vector<std::string> first_cells(const StudyResults& results, const ResultCell& cell,
                                     const std::vector<StudyAxis>& axes) {
  std::vector<std::string> row{results.method_names[cell.method]};
  for (const StudyAxis& axis : axes) row.push_back(fmt::format("{}", axis.of(cell)));
  return row;
}

std::vector<std::string> header_of(const std::vector<StudyAxis>& axes,
                                   const std::vector<Measure>& measures) {
  std::vector<std::string> header{"method"};
  for (const StudyAxis& axis : axes) header.push_back(axis.heading());
  header.emplace_back("n");
  for (const Measure measure : measures) header.push_back(info_of(measure).heading());
  return header;
}

/// With the levels of the first axis as its columns.
void fill_across(Table& table, const StudyResults& results, const TableView& view,
                 const std::vector<ResultCell>& cells, std::vector<StudyAxis> axes,
                 Measure measure) {
  const StudyAxis across = axes.front();
  axes.erase(axes.begin());
  table.title += fmt::format(", {} by {}", info_of(measure).heading(),
                             across.factor ? across.name() : "number of nodes");
  table.header = header_of(axes, {});
  const std::vector<double> levels = across.levels_in(cells);
  for (const double level : levels) table.header.push_back(fmt::format("{}", level));
  for (const CellGroup& group : grouped_by(axes, cells)) {
    std::map<int, std::vector<const ResultCell*>> by_method;
    for (const ResultCell& cell : group.cells) by_method[cell.method].push_back(&cell);
    for (const int method : view.methods) {
      const std::vector<const ResultCell*>& own = by_method[method];
      if (own.empty()) continue;
      std::vector<std::string>& row = table.rows.emplace_back(first_cells(results, *own[0], axes));
      std::size_t usual = own[0]->rows.size();
      for (const ResultCell* cell : own) usual = std::min(usual, cell->rows.size());
      row.push_back(std::to_string(usual));
      row.resize(table.header.size());
      for (const ResultCell* cell : own) {
        std::string& text = row.end()[std::ranges::find(levels, across.of(*cell)) - levels.end()];
        text = cell_text(*cell, measure);
        if (count_text(*cell) != std::to_string(usual)) text += " n = " + count_text(*cell);
      }
    }
  }
}

}  // namespace

std::vector<ResultCell> cells_in(int data, const std::vector<int>& methods,
                                 const std::vector<ResultCell>& cells) {
  std::map<int, int> places;
  for (const int method : methods) places.emplace(method, count_of(places));
  std::vector<ResultCell> shown;
  std::copy_if(cells.begin(), cells.end(), std::back_inserter(shown), [&](const ResultCell& cell) {
    return cell.data == data && places.contains(cell.method);
  });
  std::sort(shown.begin(), shown.end(), [&](const ResultCell& a, const ResultCell& b) {
    return std::pair(a.networks(), places[a.method]) < std::pair(b.networks(), places[b.method]);
  });
  return shown;
}

Table means_table(const StudyResults& results, const TableView& view,
                  const std::vector<ResultCell>& cells) {
  constexpr std::size_t most_levels_across = 24;
  const std::vector<Measure> measures = measures_shown(view, cells);
  const std::vector<StudyAxis> axes = axes_that_vary(cells);
  Table table{title_of(results, view, cells), header_of(axes, measures)};
  table.note = "Mean (Monte Carlo standard error) over n replicates.";
  if (std::ranges::any_of(measures, [](Measure each) { return info_of(each).is_share; }))
    table.note += " A share has its 95% interval instead.";
  if (has_equal_replicates(cells, measures))
    table.note +=
        " Where all replicates agree, the standard error is 0, but the mean is not certain; see "
        "intervals.csv.";
  if (!axes.empty() && measures.size() == 1 &&
      axes[0].levels_in(cells).size() <= most_levels_across) {
    fill_across(table, results, view, cells, axes, measures.front());
    return table;
  }
  bool has_quotes = false;
  for (const ResultCell& cell : cells) {
    std::vector<std::string> row = first_cells(results, cell, axes);
    row.push_back(count_text(cell));
    for (const Measure measure : measures) {
      row.push_back(cell_text(cell, measure));
      const auto quote = view.quotes.find({cell.method, measure});
      if (quote == view.quotes.end() || !axes.empty() || cell.levels != Levels()) continue;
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
  const std::vector<StudyAxis> axes = axes_that_vary(cells);
  const std::string& first = results.method_names[cells.front().method];
  Table table{title_of(results, view, cells) + ", paired differences from " + first,
              header_of(axes, measures)};
  table.note = fmt::format(
      "Each method less {} on the same network: mean (standard error) over n replicates.", first);
  const ResultCell* reference = nullptr;
  for (const ResultCell& cell : cells) {
    if (reference == nullptr || reference->networks() != cell.networks()) {
      reference = &cell;
      continue;
    }
    std::vector<std::string> row = first_cells(results, cell, axes);
    const int pairs = count_of(paired_differences(cell, *reference, groups));
    row.push_back(std::to_string(pairs));
    for (const Measure measure : measures) {
      row.push_back(cell_text(mean_with_error(paired_differences(cell, *reference, measure)),
                              info_of(measure).decimals + 1));
    }
    if (pairs > 1 && !measures.empty()) table.rows.push_back(row);
  }
  return table;
}

}  // namespace pexsbm
