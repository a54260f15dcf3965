#pragma once

#include <string>
#include <vector>

#include "analysis/figures/figures.hpp"
#include "analysis/tables/data_table.hpp"
#include "analysis/tables/table.hpp"
#include "core/control/parallel.hpp"
#include "core/options/message.hpp"

namespace pexsbm {

struct Section {
  std::string title;
  std::vector<Table> tables = {};
  std::vector<Figure> figures = {};
};

/// A CSV file that goes beside a report.
struct ReportFile {
  std::string name;
  DataTable table;
};

/// Everything for people to read, as plain text, and the files that go with it. One page shows it
/// all. It may refer to what it was made from, which must outlive it.
struct Report {
  std::string title;
  std::string answer;          ///< The finding, in a sentence or two.
  std::string model = {};      ///< Which model gave the answer, and why. It follows the answer.
  std::string assurance = {};  ///< Why to trust it; shown if there are no warnings.
  std::vector<std::string> warnings = {};  ///< Reasons not to trust it.
  std::string remark = {};                 ///< Worth knowing, but no reason for distrust.
  std::vector<Section> sections = {};
  std::string settings = {};  ///< Shown as it is, folded away.
  std::string program = {};   ///< What made the report and, if that differs, the draws.
  std::vector<ReportFile> files = {};
  std::vector<std::string> notes = {};  ///< For whoever ran the command; not on the page.
  std::string next_step = {};           ///< Likewise, but shown last and even when quiet.

  /// Those that have rows.
  std::vector<Table> tables() const;
  /// Adds a sentence to the note of every table, since one may be copied out alone.
  void add_caveat(const std::string& sentence);
  void add_remark(const std::string& text) {
    remark += (remark.empty() || text.empty() ? "" : " ") + text;
  }
};

/// With its references to options written out. Spell a report before it is turned into text, which
/// escapes its sentences. Tables and figures have no references.
Report spelt(Report report, const Spelling& spelling);

struct FigureJob {
  int section;
  std::string subject;
  std::function<std::vector<Figure>()> draw;
};

/// Adds the figures to their sections in the jobs' order. A job that fails becomes a warning.
void draw_figures(const std::vector<FigureJob>& jobs, const ForEach& for_each, Report& report);

/// One file that needs no network and runs no script.
std::string to_html(const Report& report);
/// Whether such a page has this picture under this name.
bool page_shows(const std::string& html, const Figure& figure);
std::string to_markdown(const Report& report);
/// A whole document.
std::string to_latex(const Report& report);
/// The answer, these tables and the remark.
std::string to_terminal(const Report& report, const std::vector<Table>& tables);

}  // namespace pexsbm
