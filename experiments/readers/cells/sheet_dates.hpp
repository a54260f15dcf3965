#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string>
#include <vector>

namespace pexsbm::reading {

/// A workbook stores a date as a number of days, which only the cell's style marks as one.
class SheetDates {
 public:
  /// The roots of styles.xml, which may be empty, and of workbook.xml.
  SheetDates(pugi::xml_node styles, pugi::xml_node workbook);

  /// As "2020-03-01", with any time of day; nothing unless the cell shows a date.
  std::optional<std::string> of(pugi::xml_node cell) const;

 private:
  std::vector<bool> is_date_style_;
  bool counts_from_1904_ = false;
};

}  // namespace pexsbm::reading
