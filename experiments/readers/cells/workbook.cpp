#include "experiments/readers/cells/workbook.hpp"

#include <algorithm>

#include "experiments/readers/bytes/unpack.hpp"
#include "experiments/readers/bytes/zip_archive.hpp"
#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/cells/sheet_dates.hpp"
#include "experiments/readers/cells/xml.hpp"

namespace pexsbm::reading {
namespace {

pugi::xml_document parse_part(const ZipArchive& archive, const std::string& part,
                              const Source& source) {
  const std::string text = archive.read(part);
  pugi::xml_document document;
  if (!document.load_buffer(text.data(), text.size(),
                            pugi::parse_default | pugi::parse_ws_pcdata_single)) {
    source.refuse(0, "the workbook is damaged in {}", cited(part));
  }
  return document;
}

/// A string is one piece, or runs in several fonts.
std::string workbook_string(pugi::xml_node item) {
  std::string text;
  for (const pugi::xml_node part : item) {
    if (local_name(part.name()) == "t") text += part.child_value();
    if (local_name(part.name()) == "r") text += xml_child(part, "t").child_value();
  }
  return text;
}

std::vector<std::string> shared_strings(const pugi::xml_document& part) {
  std::vector<std::string> strings;
  for (const pugi::xml_node item : part.document_element())
    strings.push_back(workbook_string(item));
  return strings;
}

std::string choose_worksheet(const ZipArchive& archive, const pugi::xml_document& workbook,
                             std::string_view preferred, Source& source) {
  pugi::xml_node chosen;
  int visible = 0;
  bool is_preferred = false;
  for (const pugi::xml_node sheet : xml_child(workbook.document_element(), "sheets")) {
    if (!is_one_of(sheet.attribute("state").as_string("visible"), "visible")) continue;
    const bool is_named = is_one_of(sheet.attribute("name").value(), preferred);
    if (visible++ == 0 || (is_named && !is_preferred)) chosen = sheet;
    is_preferred |= is_named;
  }
  const std::string name = cited(chosen.attribute("name").value());
  source.notes.push_back("sheet " + name);
  if (visible > 1 && !is_preferred)
    source.warn(0, "read {}, the first of {} sheets", name, visible);
  const pugi::xml_attribute id = chosen.find_attribute(
      [](pugi::xml_attribute attribute) { return local_name(attribute.name()) == "id"; });
  const pugi::xml_document links = parse_part(archive, "xl/_rels/workbook.xml.rels", source);
  const std::string target = links.document_element()
                                 .find_child_by_attribute("Id", id.value())
                                 .attribute("Target")
                                 .value();
  return target.starts_with('/') ? target.substr(1) : "xl/" + target;
}

/// 0 for A7 and 27 for AB7; `otherwise` where the reference is left out.
int worksheet_column(std::string_view reference, int otherwise) {
  int column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter < 'A' || letter > 'Z') break;
    column = 26 * column + (letter - 'A' + 1);
  }
  return column == 0 ? otherwise : column - 1;
}

std::string worksheet_value(pugi::xml_node cell, const std::vector<std::string>& shared, int line,
                            const Source& source) {
  const std::string_view type = cell.attribute("t").value();
  if (type == "inlineStr") return workbook_string(xml_child(cell, "is"));
  const std::string_view value = xml_child(cell, "v").child_value();
  if (type != "s" || value.empty()) return std::string(value);
  const long long index = parse_whole(value).value_or(-1);
  if (index < 0 || index >= count_of(shared)) source.refuse(line, "the workbook is damaged");
  return shared[index];
}

}  // namespace

Sheet read_worksheet(std::string_view bytes, std::string_view preferred, Source& source) {
  const ZipArchive archive(bytes, source);
  const auto optional_part = [&](const std::string& part) {
    return archive.has(part) ? parse_part(archive, part, source) : pugi::xml_document();
  };
  if (!archive.has(workbook_part)) source.refuse(0, "this is an archive; unpack it with unzip");
  const pugi::xml_document workbook = parse_part(archive, workbook_part, source);
  const pugi::xml_document worksheet =
      parse_part(archive, choose_worksheet(archive, workbook, preferred, source), source);
  const std::vector<std::string> shared = shared_strings(optional_part("xl/sharedStrings.xml"));
  const SheetDates dates(optional_part("xl/styles.xml").document_element(),
                         workbook.document_element());
  bool has_dates = false;
  Sheet sheet;
  int line = 0;
  std::size_t size_as_text = 0;  // Shared strings and skipped cells can multiply a small file.
  for (const pugi::xml_node row : xml_child(worksheet.document_element(), "sheetData")) {
    line = std::clamp(row.attribute("r").as_int(line + 1), 1, 1 << 30);
    int filled = 0;
    int column = -1;
    for (const pugi::xml_node cell : row) {
      const int previous = column;
      column = worksheet_column(cell.attribute("r").value(), previous + 1);
      if (column <= previous) source.refuse(line, "the workbook is damaged");
      const std::optional<std::string> date = dates.of(cell);
      if (date && !std::exchange(has_dates, true))
        source.notes.push_back("dates read as " + cited(*date) + " and so on");
      const std::string value = date ? *date : worksheet_value(cell, shared, line, source);
      if (value.empty()) continue;
      source.check_byte_count(size_as_text += value.size() + (column + 1 - filled));
      for (; filled < column; ++filled) sheet.add_cell("");
      sheet.add_cell(trim(value));
      ++filled;
    }
    sheet.end_row(line);
  }
  sheet.finish(false);
  if (sheet.rows() == 0) source.refuse(0, "the sheet is empty");
  return sheet;
}

}  // namespace pexsbm::reading
