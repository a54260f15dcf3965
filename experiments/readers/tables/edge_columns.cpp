// The columns of an edge list that --columns names, and those beside the two ends.

#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/column_evidence.hpp"
#include "experiments/readers/tables/edge_headings.hpp"
#include "experiments/readers/tables/edge_layout.hpp"

namespace pexsbm::reading {
namespace {

int given_column(const Sheet& sheet, const EdgeLayout& layout, const std::string& given,
                 const Source& source) {
  const int line = sheet.line(std::clamp(layout.header, 0, sheet.rows() - 1));
  if (const auto position = parse_whole(given)) {
    const int width = layout.width(sheet);
    if (*position > width)
      source.refuse(line, "--columns names column {}, but there are only {}", *position, width);
    return static_cast<int>(*position) - 1;
  }
  if (layout.header < 0)
    source.refuse(line, "--columns names {}, but no header has it; count the columns from 1",
                  cited(given));
  const int column = sheet.unique_column(layout.header, given, source);
  if (column < 0)
    source.refuse(line, "--columns names {}, which is not among the columns {}", cited(given),
                  cited_list(sheet.row_names(layout.header, 0)));
  return column + layout.header_shift;
}

/// The row that has any of the names among `columns`; -1 if there is none.
int find_given_header(const Sheet& sheet, const Columns& columns, const Source& source) {
  for (int row = 0; row < std::min(sheet.rows(), max_title_rows); ++row) {
    if (sheet.width(row) + 1 < sheet.width(sheet.rows() - 1) || sheet.width(row) < 2) continue;
    for (const Role role : all_roles) {
      if (columns.names_one(role) && !parse_whole(columns[role]) &&
          sheet.unique_column(row, columns[role], source) >= 0)
        return row;
    }
  }
  return find_edge_header(sheet);
}

bool names_a_node(const Sheet& sheet, int row, const EdgeLayout& layout, const NodeTable* nodes) {
  const std::string_view from = sheet.cell(row, layout[Role::source]);
  const std::string_view to = sheet.cell(row, layout[Role::target]);
  if (nodes != nullptr &&
      NameIndex(nodes->names).count_found({clean_name(from), clean_name(to)}) > 0)
    return true;
  for (int below = row + 1; below < sheet.rows(); ++below) {
    for (const Role end : {Role::source, Role::target}) {
      const std::string_view cell = sheet.cell(below, layout[end]);
      if (cell == from || cell == to) return true;
    }
  }
  return false;
}

/// Of a row that is as wide as those below it.
bool is_unnamed_header(const Sheet& sheet, int row, const EdgeLayout& layout,
                       const NodeTable* nodes, Source& source) {
  if (row + 1 == sheet.rows()) return false;
  const std::vector<std::string> cells = sheet.row_names(row, 0);
  const auto has_number_over = [&](bool is_text_below) {
    for (int column = 0; column < count_of(cells); ++column) {
      if (parse_number(cells[column]) && sheet.is_text_column(column, row + 1) == is_text_below)
        return true;
    }
    return false;
  };
  if (cells.size() > 2 && cells[0] == "0" && are_placeholders(cells)) {
    if (has_number_over(/*is_text_below=*/true)) return true;
    source.warn(sheet.line(row),
                "this line is read as an edge; if pandas wrote it, name the columns");
  }
  const std::string_view from = sheet.cell(row, layout[Role::source]);
  const std::string_view to = sheet.cell(row, layout[Role::target]);
  if (!is_text(from) || !is_text(to) || names_a_node(sheet, row, layout, nodes)) return false;
  if (has_heading_over_values(sheet, row)) return true;
  if (has_number_over(/*is_text_below=*/false)) return false;
  const bool is_header = nodes != nullptr || are_edge_headings(cells, {});
  source.warn(sheet.line(row), "{} and {} are read as {}", cited(from), cited(to),
              is_header ? "a header" : "an edge; if they are a header, give --columns those names");
  return is_header;
}

/// What others call a layer of edges is a relation here.
constexpr std::string_view edge_layer_names = "layer layerid sourcelayer layer1";

class OtherColumns {
 public:
  OtherColumns(const Sheet& sheet, EdgeLayout& layout, const ReadOptions& options, Source& source)
      : sheet_(sheet),
        layout_(layout),
        options_(options),
        source_(source),
        evidence_(sheet, layout.first_row),
        line_(sheet.line(layout.header >= 0 ? layout.header : layout.first_row)),
        width_(layout.width(sheet)) {}

  void assign(bool found_by_position, const NodeTable* nodes) {
    take_given_columns();
    take_headed_columns();
    if (is_open(Role::weight) && !options_.columns.has(Role::source))
      choose_unnamed_weights(found_by_position);
    if (is_open(Role::weight) && layout_[Role::relation] >= 0 &&
        !options_.columns.has(Role::relation))
      look_for_weights_named_relation();
    const bool has_layers = nodes == nullptr && is_open(Role::source_layer) && suggest_layers();
    std::vector<std::string> ignored;
    for (int column = 0; column < width_; ++column) {
      if (!is_left_over(column)) continue;
      ignored.push_back(name_of_column(column));
      if (has_layers || sheet_.is_row_numbers(column, layout_.first_row)) continue;
      if (is_open(Role::relation) && is_one_of(heading(column), edge_layer_names))
        warn_of_ignored(column, "relation");
      else if (is_open(Role::weight) && could_be_wanted_weights(column))
        warn_of_ignored(column, "weight");
    }
    if (!ignored.empty() && ignored.size() <= most_named)
      source_.notes.push_back(fmt::format("ignored column{} {}", ignored.size() > 1 ? "s" : "",
                                          fmt::join(ignored, ", ")));
    if (ignored.size() > most_named)
      source_.notes.push_back("ignored " + count_noun(ignored.size(), "column"));
  }

 private:
  static constexpr std::size_t most_named = 8;

  std::string_view heading(int column) const { return layout_.heading(sheet_, column); }
  std::string name_of_column(int column) const {
    return heading(column).empty() ? std::to_string(column + 1) : cited(heading(column));
  }
  bool is_open(Role role) const { return layout_[role] < 0 && !options_.columns.has(role); }

  /// Neither in use, nor numbering the rows.
  bool is_left_over(int column) const {
    if (layout_.uses(column) || column == layout_.type) return false;
    if (layout_.header < 0) return !(column == 0 && sheet_.is_row_numbers(0, layout_.first_row));
    return !is_one_of(heading(column), edge_number_names) &&
           !(heading(column).empty() &&
             (column == 0 || sheet_.is_row_numbers(column, layout_.first_row)));
  }

  void take_given_columns() {
    for (const Role role : all_roles) {
      if (!options_.columns.names_one(role)) continue;
      layout_[role] = -1;
      const int column = given_column(sheet_, layout_, options_.columns[role], source_);
      if (layout_.uses(column))
        source_.refuse(line_, "--columns gives column {} two roles", name_of_column(column));
      layout_[role] = column;
    }
  }

  void take_headed_columns() {
    const bool seeks_weights = is_open(Role::weight);
    const bool seeks_relations = is_open(Role::relation);
    for (int column = 0; column < width_; ++column) {
      if (layout_.uses(column)) continue;
      if (is_one_of(heading(column), "type")) layout_.type = column;
      if (seeks_relations && is_one_of(heading(column), "relation")) {
        if (layout_[Role::relation] >= 0)
          source_.refuse(line_, "two columns are named \"relation\"");
        layout_[Role::relation] = column;
      }
      if (seeks_weights && is_one_of(heading(column), edge_weight_names) &&
          (layout_[Role::weight] < 0 || is_one_of(heading(column), "weight")))
        layout_[Role::weight] = column;
    }
  }

  /// As with 0 and 1 for whether there is one, or -1 and 1 for its sign.
  void look_for_weights_named_relation() {
    const int column = layout_[Role::relation];
    if (!options_.relations.empty() || sheet_.is_text_column(column, layout_.first_row) ||
        !(options_.wants_weights() || sheet_.is_binary_column(column, layout_.first_row)))
      return;
    std::swap(layout_[Role::weight], layout_[Role::relation]);
    source_.warn(line_,
                 "column \"relation\" is read as weights; if it numbers relations, pass --columns "
                 "relation={}",
                 column + 1);
  }

  /// A travel time may well be a real weight, but nobody counts by the hour of a contact.
  bool is_headed_as_no_weight(int column) const {
    return is_one_of(heading(column), edge_layer_names) ||
           (is_one_of(heading(column), edge_time_names) &&
            (options_.domain != WeightDomain::real || evidence_.holds_times(column)));
  }

  bool could_be_wanted_weights(int column) const {
    const bool is_in_place = options_.columns.has(Role::source)
                                 ? options_.wants_weights() && column > layout_[Role::target] &&
                                       !evidence_.holds_times(column)
                                 : column > 0 || layout_.header >= 0;
    return is_in_place && !sheet_.is_text_column(column, layout_.first_row) &&
           !sheet_.cell(layout_.first_row, column).empty();
  }

  void choose_unnamed_weights(bool found_by_position) {
    std::vector<int> numeric;
    for (int column = found_by_position ? 1 : 0; column < width_; ++column) {
      if (!is_left_over(column) || is_headed_as_no_weight(column)) continue;
      if (sheet_.cell(layout_.first_row, column).starts_with('{') ||
          !sheet_.is_text_column(column, layout_.first_row))
        numeric.push_back(column);
      else if (layout_.header < 0)
        source_.warn(0, "ignored column {}, which holds text", column + 1);
    }
    if (numeric.empty()) return;
    const int column = numeric[0];
    if (!found_by_position && !options_.wants_weights() &&
        !(numeric.size() == 1 && sheet_.is_binary_column(column, layout_.first_row)))
      return;
    const bool has_changing_repeats = check_for_times(column);
    // Without a header, a third and a fourth column are by custom the weight and the time.
    const bool is_customary = found_by_position && (width_ < 5 || !options_.format.empty());
    if (numeric.size() > 1 && !is_customary)
      source_.refuse(line_, "several columns could hold the weights; {}",
                     columns_advice(sheet_, likely_layout()));
    layout_[Role::weight] = column;
    if (numeric.size() > 1 || !found_by_position || has_changing_repeats)
      source_.warn(
          line_,
          "column {} is read as weights; --columns weight=N chooses another, and weight=none none",
          name_of_column(column));
    else if (layout_.header >= 0)
      source_.notes.push_back("weights from column " + name_of_column(column));
  }

  EdgeLayout likely_layout() const {
    return evidence_.completed(layout_, {layout_[Role::source], layout_[Role::target]});
  }

  /// Refuses what is like the times of a log, which rise from each contact of a pair to its next.
  /// Returns whether any pair has different values in it.
  bool check_for_times(int column) const {
    const auto [rises, falls] = evidence_.changes_within_pairs(layout_, column);
    const bool is_named_amount = !heading(column).empty() && options_.domain == WeightDomain::real;
    const bool is_log =
        rises >= 2 && falls == 0 && layout_[Role::relation] < 0 && !options_.repeats;
    if (!is_log && (is_named_amount || !evidence_.holds_times(column))) return rises + falls > 0;
    EdgeLayout guess = likely_layout();
    if (guess[Role::weight] == column) guess[Role::weight] = -1;
    source_.refuse(line_,
                   "column {} may hold times; {}\nAdd "
                   "weight={} if it holds weights",
                   name_of_column(column), columns_advice(sheet_, guess), column + 1);
  }

  void warn_of_ignored(int column, std::string_view role) {
    source_.warn(line_, "ignored column {}; if it holds {}s, pass --columns {}{}={}",
                 name_of_column(column), role,
                 options_.columns.empty() ? "" : options_.columns.text() + ",", role, column + 1);
  }

  bool suggest_layers() {
    const auto layers = evidence_.likely_layers(layout_);
    if (!layers) return false;
    EdgeLayout with_layers = layout_;
    std::tie(with_layers[Role::source_layer], with_layers[Role::target_layer]) = *layers;
    source_.warn(line_, "all nodes share one layer; to take theirs from columns {} and {}, pass {}",
                 name_of_column(layers->first), name_of_column(layers->second),
                 columns_flag(with_layers));
    return true;
  }

  const Sheet& sheet_;
  EdgeLayout& layout_;
  const ReadOptions& options_;
  Source& source_;
  ColumnEvidence evidence_;
  int line_;
  int width_;
};

}  // namespace

EdgeLayout layout_with_given_ends(const Sheet& sheet, const NodeTable* nodes,
                                  const Columns& columns, Source& source) {
  EdgeLayout layout;
  layout.header = sheet.is_headed() ? 0 : find_given_header(sheet, columns, source);
  if (layout.header >= 0) {
    layout.first_row = layout.header + 1;
    layout.header_shift = sheet.header_shift(layout.header);
  }
  for (const Role end : {Role::source, Role::target})
    layout[end] = given_column(sheet, layout, columns[end], source);
  if (layout.header >= 0) return layout;
  const int last = sheet.rows() - 1;
  int row = 0;
  const auto is_title = [&] {
    // A spreadsheet pads its titles to the table's width.
    if (sheet.filled_cells(row) == 1 ? sheet.is_text_row(row) : sheet.cell(row, 0).ends_with(':'))
      return true;
    return sheet.width(row) != sheet.width(last) && sheet.fields(row) != sheet.fields(last) &&
           sheet.is_text_row(row) && !(sheet.width(row) > 1 && sheet.header_shift(row) == 1);
  };
  while (row < std::min(last, max_title_rows) && is_title()) ++row;
  layout.header_shift = sheet.is_text_row(row) ? sheet.header_shift(row) : 0;
  if (layout.header_shift == 1 || is_unnamed_header(sheet, row, layout, nodes, source))
    layout.header = row++;
  layout.first_row = row;
  return layout;
}

void assign_other_columns(const Sheet& sheet, EdgeLayout& layout, bool found_by_position,
                          const NodeTable* nodes, const ReadOptions& options, Source& source) {
  if (layout.first_row < sheet.rows() && (sheet.widest(0) > 2 || !options.columns.empty()))
    OtherColumns(sheet, layout, options, source).assign(found_by_position, nodes);
}

}  // namespace pexsbm::reading
