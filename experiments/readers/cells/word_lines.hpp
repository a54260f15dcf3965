#pragma once

#include <string_view>
#include <vector>

#include "experiments/readers/bytes/source.hpp"

namespace pexsbm::reading {

/// Steps through the lines of a keyword format, skipping empty ones and % comments.
class WordLines {
 public:
  /// Words end at any of `separators`, or are quoted.
  WordLines(std::string_view text, std::string_view separators, const Source& source)
      : rest_(text), separators_(separators), source_(source) {}

  /// False at the end of the text.
  bool next();
  const std::vector<std::string_view>& words() const { return words_; }
  /// From its second word on, joined by spaces.
  std::string rest_of_line() const;
  int line() const { return line_; }

  /// A declared number of nodes, within the limit.
  int node_count(std::string_view word) const;
  /// A node's number from 1 to `size`, as a position from 0.
  int position(std::string_view word, int size) const;
  /// Not a number for NA, and may be infinite.
  double weight(std::string_view word) const;

 private:
  std::string_view rest_;
  std::string_view separators_;
  const Source& source_;
  std::vector<std::string_view> words_;
  int line_ = 0;
};

}  // namespace pexsbm::reading
