#include "experiments/readers/cells/workbook.hpp"

#include <zip.h>

#include <algorithm>
#include <array>
#include <memory>
#include <pugixml.hpp>

#include "experiments/readers/cells/cells.hpp"

namespace pexsbm::reading {
namespace {

class WorkbookArchive {
 public:
  WorkbookArchive(std::string_view bytes, const Source& source) : source_(source) {
    zip_source_t* buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (buffer == nullptr) throw std::bad_alloc();
    archive_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
    if (!archive_) {
      zip_source_free(buffer);
      source.refuse(0, "the workbook is damaged or cut short");
    }
  }

  bool has(const std::string& part) const {
    return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
  }

  pugi::xml_document parse(const std::string& part) const {
    zip_stat_t declared;
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
    if (!file || zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &declared) != 0) {
      source_.refuse(0,
                     "this zip file is not an .xlsx workbook, as it lacks {}; save as .xlsx or CSV",
                     cited(part));
    }
    source_.check_byte_count(declared.size);
    std::string text;
    std::array<char, 1U << 14U> block;
    while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
      if (count < 0 || text.size() + count > declared.size) {
        source_.refuse(0, "the workbook is damaged in {}", cited(part));
      }
      text.append(block.data(), count);
    }
    pugi::xml_document document;
    if (!document.load_buffer(text.data(), text.size(),
                              pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      source_.refuse(0, "the workbook is damaged in {}", cited(part));
    }
    return document;
  }

 private:
  const Source& source_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
};

/// Some writers put a namespace prefix on every element.
std::string_view xml_local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

pugi::xml_node xml_child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child(
      [&](pugi::xml_node node) { return xml_local_name(node.name()) == name; });
}

/// A string is one piece, or runs in several fonts.
std::string workbook_string(pugi::xml_node item) {
  std::string text;
  for (const pugi::xml_node part : item) {
    if (xml_local_name(part.name()) == "t") text += part.child_value();
    if (xml_local_name(part.name()) == "r") text += xml_child(part, "t").child_value();
  }
  return text;
}

std::string choose_worksheet(const WorkbookArchive& archive, std::string_view preferred,
                             Source& source) {
  const pugi::xml_document workbook = archive.parse("xl/workbook.xml");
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
      [](pugi::xml_attribute attribute) { return xml_local_name(attribute.name()) == "id"; });
  const pugi::xml_document links = archive.parse("xl/_rels/workbook.xml.rels");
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
  const WorkbookArchive archive(bytes, source);
  const pugi::xml_document worksheet = archive.parse(choose_worksheet(archive, preferred, source));
  std::vector<std::string> shared;
  if (const std::string part = "xl/sharedStrings.xml"; archive.has(part)) {
    const pugi::xml_document strings = archive.parse(part);
    for (const pugi::xml_node item : strings.document_element()) {
      shared.push_back(workbook_string(item));
    }
  }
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
      const std::string value = worksheet_value(cell, shared, line, source);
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
