#include <algorithm>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/cells/word_lines.hpp"
#include "experiments/readers/formats/formats.hpp"

namespace pexsbm::reading {
namespace {

struct MarketBanner {
  bool is_dense = false;
  bool is_pattern = false;
  bool is_symmetric = false;
};

MarketBanner read_market_banner(std::string_view text, const Source& source) {
  int line = 1;
  for (; !text.empty() && !is_market_banner(trim(text.substr(0, text.find('\n')))); ++line)
    text.remove_prefix(std::min(text.size() - 1, text.find('\n')) + 1);
  std::string first = fold_case(text.substr(0, text.find('\n')));
  std::erase(first, '%');
  WordLines banner(first, " \t", source);
  banner.next();
  const auto& words = banner.words();
  if (words.size() != 5 || words[0] != "matrixmarket" || words[1] != "matrix" ||
      !is_one_of(words[2], "coordinate array") ||
      !is_one_of(words[3], "real double integer unsignedinteger pattern") ||
      !is_one_of(words[4], "general symmetric")) {
    source.refuse(text.empty() ? 1 : line,
                  "expected \"%%MatrixMarket matrix\", then coordinate or array, then real, "
                  "integer or pattern, then general or symmetric");
  }
  return {words[2] == "array", words[3] == "pattern", words[4] == "symmetric"};
}

struct MarketSize {
  int rows = 0;
  int columns = 0;
  long long entries = 0;
};

MarketSize read_market_size(WordLines& lines, const MarketBanner& banner, const Source& source) {
  if (!lines.next() || lines.words().size() != (banner.is_dense ? 2U : 3U)) {
    source.refuse(lines.line(), "expected the numbers of rows, columns and entries");
  }
  const int rows = lines.node_count(lines.words()[0]);
  const int columns = lines.node_count(lines.words()[1]);
  if (banner.is_symmetric && rows != columns)
    source.refuse(lines.line(), "a symmetric matrix cannot be {} by {}", rows, columns);
  if (banner.is_dense)
    return {rows, columns, banner.is_symmetric ? rows * (rows + 1LL) / 2 : 1LL * rows * columns};
  const long long count = parse_whole(lines.words()[2]).value_or(-1);
  if (count < 0) source.refuse(lines.line(), "{} is not a count", cited(lines.words()[2]));
  source.check_entry_count(lines.line(), count);
  return {rows, columns, count};
}

}  // namespace

RawNetwork parse_matrix_market(std::string_view text, const NodeTable* nodes,
                               const ReadOptions& options, const Source& source) {
  const MarketBanner banner = read_market_banner(text, source);
  RawNetwork raw;
  raw.format = "Matrix Market";
  raw.sums_repeats = true;

  WordLines lines(text, " \t", source);
  const auto [rows, columns, promised] = read_market_size(lines, banner, source);
  const bool has_modes =
      rows != columns ||
      (!banner.is_symmetric && is_said_to_have_two_modes(rows, columns, nodes, options));
  raw.size = rows;
  if (has_modes) raw.set_two_modes(rows, columns, lines.line(), source);
  raw.direction = banner.is_symmetric || has_modes ? Direction::either : Direction::both;
  const int first_column = has_modes ? rows : 0;
  const std::size_t width = banner.is_dense ? 1 : banner.is_pattern ? 2 : 3;
  long long count = 0;
  for (int row = 0, column = 0; lines.next(); ++count) {
    const auto& words = lines.words();
    if (count == promised) source.refuse(lines.line(), "more than the {} entries declared", count);
    if (words.size() != width)
      source.refuse(lines.line(), "expected {}", count_noun(width, "number"));
    const double weight = width == 2 ? 1 : lines.weight(words.back());
    if (banner.is_dense) {
      raw.add_cell({row, first_column + column, weight, lines.line()}, source);
      if (++row == rows) {
        ++column;
        row = banner.is_symmetric ? column : 0;
      }
    } else {
      raw.add({lines.position(words[0], rows), first_column + lines.position(words[1], columns),
               weight, lines.line()},
              source);
    }
  }
  if (count < promised) {
    source.refuse(lines.line(), "the file ends after {} of {} entries", count, promised);
  }
  return raw;
}

}  // namespace pexsbm::reading
