#include "analysis/tables/caveats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>

#include "analysis/tables/table.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

using Rows = std::vector<const ResultRow*>;

std::set<int> methods_in(const Rows& rows) {
  std::set<int> methods;
  for (const ResultRow* row : rows) methods.insert(row->method);
  return methods;
}

std::string methods_text(const StudyResults& results, const Rows& rows) {
  std::vector<std::string> names;
  for (const int method : methods_in(rows)) names.push_back(results.method_names[method]);
  return first_few(names, 8);
}

template <class Test>
Rows rows_that(Rows rows, const Test& test) {
  std::erase_if(rows, [&](const ResultRow* row) { return !test(*row); });
  return rows;
}

}  // namespace

std::string releases_text(const std::set<std::string>& releases) {
  return fmt::format("pexsbm {}", fmt::join(releases, " and "));
}

std::string caveats_on_origin(const StudyResults& results, const Rows& rows) {
  std::string text;
  const Rows misled = rows_that(rows, std::mem_fn(&ResultRow::sees_hidden_as_absent));
  if (!misled.empty()) {
    text += fmt::format(
        " A baseline cannot leave pairs out, so {} saw the hidden pairs as absent edges.",
        methods_text(results, misled));
  }
  if (results.releases.size() < 2) return text;
  std::set<std::string> releases;
  for (const ResultRow* row : rows) {
    if (row->done) releases.insert(row->release);
  }
  return releases.empty() ? text : text + fmt::format(" Fitted by {}.", releases_text(releases));
}

std::string caveats_on(const StudyResults& results, const Rows& rows) {
  std::string text;
  const auto count = [&](const char* what, const auto& test) {
    const Rows found = rows_that(rows, test);
    if (found.empty()) return;
    const std::set<int> methods = methods_in(found);
    const Rows theirs =
        rows_that(rows, [&](const ResultRow& row) { return methods.contains(row.method); });
    text += fmt::format(" {} in {} of {} of {}.", what, found.size(),
                        count_noun(theirs.size(), "fit"), methods_text(results, found));
  };
  count("Results are missing", [](const ResultRow& row) { return !row.done; });
  count("The checks of convergence fail",
        [](const ResultRow& row) { return row.measures[Measure::converged] == 0; });
  count("The model misses a feature of the network",
        [](const ResultRow& row) { return row.measures[Measure::misfit] == 1; });
  count("The estimate would have more groups without max_groups",
        [](const ResultRow& row) { return row.measures[Measure::at_max_groups] == 1; });
  return text + caveats_on_origin(results, rows);
}

Rows rows_in(const std::vector<ResultCell>& cells) {
  Rows rows;
  for (const ResultCell& cell : cells) rows.insert(rows.end(), cell.rows.begin(), cell.rows.end());
  return rows;
}

}  // namespace pexsbm
