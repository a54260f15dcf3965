#include "experiments/readers/cells.hpp"
#include "experiments/readers/formats.hpp"
#include "experiments/readers/word_lines.hpp"

namespace pexsbm::reading {
namespace {

struct MarketBanner {
  bool is_dense = false;
  bool is_pattern = false;
  bool is_symmetric = false;
};

MarketBanner read_market_banner(std::string_view text, const Source& source) {
  const std::string first = fold_case(text.substr(0, text.find('\n')));
  WordLines banner(std::string_view(first).substr(first.starts_with("%%") ? 2 : 0), " \t", source);
  banner.next();
  const auto& words = banner.words();
  if (words.size() != 5 || words[0] != "matrixmarket" || words[1] != "matrix" ||
      !is_one_of(words[2], "coordinate array") ||
      !is_one_of(words[3], "real double integer unsignedinteger pattern") ||
      !is_one_of(words[4], "general symmetric")) {
    source.refuse(1,
                  "expected \"%%MatrixMarket matrix\", then coordinate or array, then real, "
                  "integer or pattern, then general or symmetric");
  }
  return {words[2] == "array", words[3] == "pattern", words[4] == "symmetric"};
}

/// The number of entries that the size line promises.
long long read_market_size(WordLines& lines, const MarketBanner& banner, RawNetwork& raw,
                           const Source& source) {
  if (!lines.next() || lines.words().size() != (banner.is_dense ? 2U : 3U)) {
    source.refuse(lines.line(), "expected the numbers of rows, columns and entries");
  }
  raw.size = lines.node_count(lines.words()[0]);
  if (const int columns = lines.node_count(lines.words()[1]); columns != raw.size) {
    source.refuse(lines.line(),
                  "the matrix is {} by {} but must be square; rectangular (bipartite) networks "
                  "are outside the model",
                  raw.size, columns);
  }
  const long long size = raw.size;
  if (banner.is_dense) return banner.is_symmetric ? size * (size + 1) / 2 : size * size;
  const long long count = parse_whole(lines.words()[2]).value_or(-1);
  if (count < 0) source.refuse(lines.line(), "{} is not a count", cited(lines.words()[2]));
  source.check_entry_count(lines.line(), count);
  return count;
}

}  // namespace

RawNetwork parse_matrix_market(std::string_view text, const Source& source) {
  const MarketBanner banner = read_market_banner(trim(text), source);
  RawNetwork raw;
  raw.format = "Matrix Market";
  raw.direction = banner.is_symmetric ? Direction::either : Direction::both;
  WordLines lines(text, " \t", source);
  const long long promised = read_market_size(lines, banner, raw, source);
  const std::size_t width = banner.is_dense ? 1 : banner.is_pattern ? 2 : 3;
  long long count = 0;
  for (int row = 0, column = 0; lines.next(); ++count) {
    const auto& words = lines.words();
    if (count == promised) source.refuse(lines.line(), "more than the {} entries declared", count);
    if (words.size() != width)
      source.refuse(lines.line(), "expected {}", count_noun(width, "number"));
    const double weight = width == 2 ? 1 : lines.weight(words.back());
    if (banner.is_dense) {
      raw.add_cell({row, column, weight, lines.line()}, source);
      if (++row == raw.size) {
        ++column;
        row = banner.is_symmetric ? column : 0;
      }
    } else {
      raw.add({lines.position(words[0], raw.size), lines.position(words[1], raw.size), weight,
               lines.line()},
              source);
    }
  }
  if (count < promised) {
    source.refuse(lines.line(), "the file ends after {} of {} entries", count, promised);
  }
  return raw;
}

}  // namespace pexsbm::reading
