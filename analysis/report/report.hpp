#pragma once

#include <string>
#include <vector>

#include "analysis/figures/figures.hpp"
#include "analysis/tables/table.hpp"

namespace pexsbm {

struct Section {
  std::string title;
  std::vector<Table> tables = {};
  std::vector<Figure> figures = {};
};

/// Everything for people to read, as plain text. One page shows it all.
struct Report {
  std::string title;
  std::string answer;                      ///< The finding, in a sentence or two.
  std::string assurance = {};              ///< Why to trust it; shown if there are no warnings.
  std::vector<std::string> warnings = {};  ///< Why not to.
  std::vector<Section> sections = {};
  std::string settings = {};  ///< Shown as it is, folded away.
  std::string program = {};

  /// Those that have rows.
  std::vector<Table> tables() const;
};

/// One file that needs no network and runs no script.
std::string to_html(const Report& report);
std::string to_markdown(const Report& report);

}  // namespace pexsbm
