#include "analysis/report/report.hpp"

#include <fmt/format.h>

#include <sstream>

#include "analysis/summary/measures.hpp"
#include "analysis/text/escape.hpp"
#include "core/support/errors.hpp"

namespace pexsbm {
namespace {

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<style>
body { font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #222; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
h3 { font-size: 1rem; margin: 1.5rem 0 .4rem; }
.answer { font-size: 1.2rem; }
.good, .bad, .remark { padding: .6rem 1rem; border-left: 5px solid #009e73; background: #eef8f4; }
.bad { border-color: #d55e00; background: #fdf1e8; }
.remark { border-color: #888; background: #f5f5f5; overflow-wrap: anywhere; }
nav a { margin-right: 1.2rem; color: #0060a0; display: inline-block; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .88rem; font-variant-numeric: tabular-nums; border-block: 2px solid #222; }
th { border-bottom: 1px solid #222; }
th, td { padding: .2rem .6rem; text-align: right; white-space: nowrap; }
.text { text-align: left; }
tbody tr:nth-child(even) { background: #f5f5f5; }
.note, figcaption, footer { font-size: .85rem; color: #555; margin-top: .3rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)); gap: 1.5rem; margin-top: 1.5rem; }
figure { margin: 0; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
svg { max-width: 100%; height: auto; }
pre { background: #f5f5f5; padding: 1rem; overflow-x: auto; }
footer { margin-top: 2rem; }
</style>
)";

constexpr const char* latex_head = R"(\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx,textcomp}
\setlength{\parindent}{0pt}
% Shrinks a table that is wider than the line.
\newcommand{\fitwidth}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
\begin{document}
)";

std::string named_picture(const Figure& figure) {
  return fmt::format(R"(data-name="{}">{}<figcaption>)", escape_xml(figure.name), figure.svg);
}

std::string section_html(const Section& section, int number) {
  constexpr std::size_t most_rows = 500;
  std::string html =
      fmt::format("<h2 id=\"section-{}\">{}</h2>\n", number, escape_xml(section.title));
  for (const Table& table : section.tables) {
    if (!table.rows.empty()) html += to_html(with_first_rows(table, most_rows));
  }
  html += "<div class=\"figures\">\n";
  for (const Figure& figure : section.figures) {
    html += fmt::format("<figure{} {}{}</figcaption></figure>\n",
                        figure.is_wide ? R"( class="wide")" : "", named_picture(figure),
                        escape_xml(figure.caption));
  }
  return html + "</div>\n";
}

std::string appendix_html(const Report& report) {
  Table glossary{"Measures", {"name", "unit", "meaning"}};
  glossary.text_columns = {0, 1, 2};
  glossary.note =
      "VI is the variation of information, a distance between two partitions that is 0 when they "
      "agree.";
  for (const MeasureInfo& info : measure_infos())
    glossary.rows.push_back({info.name, info.unit, info.meaning});
  std::string html = "<h2>Reference</h2>\n<details><summary>What the measures mean</summary>" +
                     to_html(glossary) + "</details>\n";
  if (report.settings.empty()) return html;
  html += "<details><summary>Settings</summary><pre>";
  std::istringstream lines(report.settings);
  for (std::string line; std::getline(lines, line);) html += escape_xml(line) + "\n";
  return html + "</pre></details>\n";
}

}  // namespace

std::vector<Table> Report::tables() const {
  std::vector<Table> all;
  for (const Section& section : sections) {
    for (const Table& table : section.tables) {
      if (!table.rows.empty()) all.push_back(table);
    }
  }
  return all;
}

void Report::add_caveat(const std::string& sentence) {
  for (Section& section : sections) {
    for (Table& table : section.tables) table.note += (table.note.empty() ? "" : " ") + sentence;
  }
}

Report spelt(Report report, const Spelling& spelling) {
  for (std::string* text :
       {&report.answer, &report.model, &report.assurance, &report.remark, &report.next_step})
    *text = spelt(*text, spelling);
  for (std::vector<std::string>* texts : {&report.warnings, &report.notes}) {
    for (std::string& text : *texts) text = spelt(text, spelling);
  }
  return report;
}

void draw_figures(const std::vector<FigureJob>& jobs, const ForEach& for_each, Report& report) {
  std::vector<std::vector<Figure>> drawn(jobs.size());
  std::vector<std::string> failures(jobs.size());
  for_each(count_of(jobs), [&](int index) {
    try {
      drawn[index] = jobs[index].draw();
    } catch (const std::exception& error) {
      failures[index] = cause_of(error);
    }
  });
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    for (Figure& figure : drawn[i])
      report.sections[jobs[i].section].figures.push_back(std::move(figure));
    if (failures[i].empty()) continue;
    report.warnings.push_back(
        fmt::format("some figures of {} are left out: {}", jobs[i].subject, failures[i]));
  }
}

std::string to_html(const Report& report) {
  std::string html =
      page_head +
      fmt::format("<title>{0}</title></head><body>\n<h1>{0}</h1>\n<p class=\"answer\">{1}</p>\n",
                  escape_xml(report.title), escape_xml(report.answer));
  if (!report.model.empty()) html += fmt::format("<p>{}</p>\n", escape_xml(report.model));
  for (const std::string& warning : report.warnings) {
    html += fmt::format("<p class=\"bad\"><strong>Warning:</strong> {}</p>\n", escape_xml(warning));
  }
  if (report.warnings.empty() && !report.assurance.empty()) {
    html += fmt::format("<p class=\"good\">{}</p>\n", escape_xml(report.assurance));
  }
  if (!report.remark.empty())
    html += fmt::format("<p class=\"remark\">{}</p>\n", escape_xml(report.remark));
  html += "<nav>";
  for (int i = 0; i < count_of(report.sections) && report.sections.size() > 3; ++i) {
    html +=
        fmt::format("<a href=\"#section-{}\">{}</a> ", i + 1, escape_xml(report.sections[i].title));
  }
  html += "</nav>\n";
  for (int i = 0; i < count_of(report.sections); ++i)
    html += section_html(report.sections[i], i + 1);
  html += appendix_html(report);
  html += fmt::format(
      "<footer>Made by {}. The model is from Durante, Gaffi, Lijoi and Prünster, <i>Partially "
      "Exchangeable Stochastic "
      "Block Models for (Node-Colored) Multilayer Networks</i>, "
      "arXiv:2410.10619.</footer>\n</body></html>\n",
      escape_xml(report.program));
  return html;
}

bool page_shows(const std::string& html, const Figure& figure) {
  return html.find(named_picture(figure)) != std::string::npos;
}

std::string to_terminal(const Report& report, const std::vector<Table>& tables) {
  constexpr std::size_t most_rows_printed = 200;
  std::string text = escape_terminal(report.answer) + "\n";
  if (!report.model.empty()) text += escape_terminal(report.model) + "\n";
  for (const Table& table : tables) {
    if (!table.rows.empty()) text += "\n" + to_terminal(with_first_rows(table, most_rows_printed));
  }
  return report.remark.empty() ? text : text + "\n" + escape_terminal(report.remark) + "\n";
}

std::string to_markdown(const Report& report) {
  std::string text =
      fmt::format("# {}\n\n{}\n", escape_markdown(report.title), escape_markdown(report.answer));
  if (!report.model.empty()) text += "\n" + escape_markdown(report.model) + "\n";
  for (const std::string& warning : report.warnings)
    text += "\n**Warning:** " + escape_markdown(warning) + "\n";
  if (!report.remark.empty()) text += "\n" + escape_markdown(report.remark) + "\n";
  for (const Table& table : report.tables()) text += "\n" + to_markdown(table);
  return text + fmt::format("\nMade by {}.\n", escape_markdown(report.program));
}

std::string to_latex(const Report& report) {
  std::string body = latex_head + escape_latex(report.answer) + "\\par\\medskip\n";
  if (!report.model.empty()) body += escape_latex(report.model) + "\\par\\medskip\n";
  for (const std::string& warning : report.warnings)
    body += "\\textbf{Warning:} " + escape_latex(warning) + "\\par\\medskip\n";
  for (const Table& table : report.tables()) body += to_latex(table);
  return body + fmt::format("\nMade by {}.\n\\end{{document}}\n", escape_latex(report.program));
}

}  // namespace pexsbm
