#include "analysis/tables/study_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "analysis/text/escape.hpp"
#include "core/model/grid.hpp"

namespace pexsbm {
namespace {

/// One line for each measure that `estimate` has a value of.
template <class Estimate>
void add_measure_lines(std::string& csv, const std::string& lead, const Estimate& estimate) {
  for (const MeasureInfo& info : measure_infos()) {
    const MeanWithError value = estimate(info.measure);
    if (value.count == 0) continue;
    csv += fmt::format("{},{},{},{},{}\n", lead, info.name, csv_number(value.mean),
                       csv_number(value.error), value.count);
  }
}

std::string lead_of(const StudyResults& results, const ResultCell& cell) {
  return fmt::format("{},{},{}", csv_text(results.data_names[cell.data]), cell.size,
                     csv_text(results.method_names[cell.method]));
}

std::string lead_of(const StudyResults& results, const ResultRow& row) {
  return fmt::format("{},{},{},{}", csv_text(results.data_names[row.data]), row.size, row.replicate,
                     csv_text(results.method_names[row.method]));
}

}  // namespace

int ResultCell::done() const {
  return static_cast<int>(
      std::count_if(rows.begin(), rows.end(), [](const ResultRow* row) { return row->done; }));
}

std::vector<double> ResultCell::values(Measure measure) const {
  std::vector<double> found;
  for (const ResultRow* row : rows) {
    if (row->measures.has(measure)) found.push_back(row->measures[measure]);
  }
  return found;
}

MeanWithError paired_difference(const ResultCell& cell, const ResultCell& reference,
                                Measure measure) {
  std::vector<double> differences;
  auto other = reference.rows.begin();
  for (const ResultRow* row : cell.rows) {
    while (other != reference.rows.end() && (*other)->replicate < row->replicate) ++other;
    if (other == reference.rows.end() || (*other)->replicate != row->replicate) continue;
    const double difference = row->measures[measure] - (*other)->measures[measure];
    if (!std::isnan(difference)) differences.push_back(difference);
  }
  return mean_with_error(differences);
}

std::vector<ResultCell> StudyResults::cells() const {
  std::map<std::tuple<int, int, int>, ResultCell> by_key;
  for (const ResultRow& row : rows) {
    by_key.try_emplace({row.data, row.size, row.method}, ResultCell{row.data, row.size, row.method})
        .first->second.rows.push_back(&row);
  }
  std::vector<ResultCell> sorted;
  sorted.reserve(by_key.size());
  for (auto& [key, cell] : by_key) sorted.push_back(std::move(cell));
  return sorted;
}

std::string replicates_csv(const StudyResults& results) {
  std::string csv = "data,size,replicate,method";
  for (const MeasureInfo& info : measure_infos()) csv += "," + info.name;
  for (const ResultRow& row : results.rows) {
    if (!row.done) continue;
    csv += "\n" + lead_of(results, row);
    for (const MeasureInfo& info : measure_infos())
      csv += "," + csv_number(row.measures[info.measure]);
  }
  csv += '\n';
  return csv;
}

std::string timings_csv(const StudyResults& results) {
  std::string csv = "data,size,replicate,method,sampling_seconds,summary_seconds\n";
  for (const ResultRow& row : results.rows) {
    if (!row.done) continue;
    csv += fmt::format("{},{:.6f},{:.6f}\n", lead_of(results, row), row.sampling_seconds,
                       row.summary_seconds);
  }
  return csv;
}

std::string summary_csv(const StudyResults& results) {
  std::string csv = "data,size,method,measure,mean,se,n\n";
  for (const ResultCell& cell : results.cells()) {
    add_measure_lines(csv, lead_of(results, cell),
                      [&](Measure measure) { return mean_with_error(cell.values(measure)); });
  }
  return csv;
}

std::string differences_csv(const StudyResults& results) {
  std::string csv = "data,size,method,minus,measure,mean,se,n\n";
  const std::vector<ResultCell> cells = results.cells();
  for (int first = 0, last = 0; first < count_of(cells); first = last) {
    while (last < count_of(cells) && cells[last].data == cells[first].data &&
           cells[last].size == cells[first].size)
      ++last;
    for (int reference = first; reference < (last - first > 20 ? first + 1 : last); ++reference) {
      for (int other = reference + 1; other < last; ++other) {
        add_measure_lines(csv,
                          lead_of(results, cells[other]) + "," +
                              csv_text(results.method_names[cells[reference].method]),
                          [&](Measure measure) {
                            return paired_difference(cells[other], cells[reference], measure);
                          });
      }
    }
  }
  return csv;
}

}  // namespace pexsbm
