#include "experiments/readers/cells/sheet_dates.hpp"

#include <chrono>
#include <cmath>
#include <map>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/cells/xml.hpp"

namespace pexsbm::reading {
namespace {

/// The built-in formats of ECMA-376, part 1, section 18.8.30. Mere times are left as numbers,
/// since they may be durations.
bool is_built_in_date(int format) {
  return (format >= 14 && format <= 17) || format == 22 || (format >= 27 && format <= 31) ||
         format == 36 || (format >= 50 && format <= 58);
}

bool is_date_code(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else if (code[at] == '"' || code[at] == '[') {
      const std::size_t end = code.find(code[at] == '"' ? '"' : ']', at + 1);
      if (end == code.npos) break;
      if (code[at] == '[' && is_one_of(code.substr(at, end - at), "h hh")) letters += 'h';
      at = end;
    } else {
      letters += code[at];
    }
  }
  letters = fold_case(letters);
  // Beside hours or seconds, m stands for minutes.
  return letters.find_first_of("dy") != letters.npos ||
         (letters.find('m') != letters.npos && letters.find_first_of("hs") == letters.npos);
}

}  // namespace

SheetDates::SheetDates(pugi::xml_node styles, pugi::xml_node workbook)
    : counts_from_1904_(xml_child(workbook, "workbookPr").attribute("date1904").as_bool()) {
  std::map<int, bool> is_own_date;
  for (const pugi::xml_node format : xml_child(styles, "numFmts"))
    is_own_date[format.attribute("numFmtId").as_int()] =
        is_date_code(format.attribute("formatCode").value());
  for (const pugi::xml_node style : xml_child(styles, "cellXfs")) {
    const int format = style.attribute("numFmtId").as_int();
    is_date_style_.push_back(is_own_date.contains(format) ? is_own_date[format]
                                                          : is_built_in_date(format));
  }
}

std::optional<std::string> SheetDates::of(pugi::xml_node cell) const {
  namespace time = std::chrono;
  constexpr double last_day = 2958465;  // 9999-12-31.
  const std::size_t style = cell.attribute("s").as_uint();
  if (style >= is_date_style_.size() || !is_date_style_[style] ||
      cell.attribute("t").as_string("n") != std::string_view("n"))
    return {};
  const double days = parse_number(xml_child(cell, "v").child_value()).value_or(-1);
  if (days < 0 || days > last_day) return {};
  // Excel counts a 29 February 1900 that never was.
  const time::sys_days origin =
      counts_from_1904_ ? time::year(1904) / 1 / 1 : time::year(1899) / 12 / (days < 61 ? 31 : 30);
  const time::sys_seconds moment = origin + time::seconds(std::llround(days * 86400));
  const auto day = time::floor<time::days>(moment);
  const time::year_month_day date(day);
  const auto seconds = (moment - day).count();
  const std::string text =
      fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (seconds == 0) return text;
  return fmt::format("{} {:02}:{:02}:{:02}", text, seconds / 3600, seconds / 60 % 60, seconds % 60);
}

}  // namespace pexsbm::reading
