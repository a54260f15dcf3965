#include "experiments/readers/cells/word_lines.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/readers/cells/cells.hpp"

namespace pexsbm::reading {

bool WordLines::next() {
  words_.clear();
  while (words_.empty() && !rest_.empty()) {
    std::string_view text = take_line(rest_);
    ++line_;
    if (trim(text).starts_with('%')) continue;
    while (true) {
      text.remove_prefix(std::min(text.size(), text.find_first_not_of(separators_)));
      if (text.empty()) break;
      if (text[0] == '"') {
        const std::size_t close = text.find('"', 1);
        if (close == text.npos) source_.refuse(line_, "a quote is never closed");
        words_.push_back(trim(text.substr(1, close - 1)));
        text.remove_prefix(close + 1);
      } else {
        words_.push_back(text.substr(0, text.find_first_of(separators_)));
        text.remove_prefix(words_.back().size());
      }
    }
  }
  return !words_.empty();
}

std::string WordLines::rest_of_line() const {
  return fmt::format("{}", fmt::join(words_.begin() + 1, words_.end(), " "));
}

int WordLines::node_count(std::string_view word) const {
  const long long count = parse_whole(word).value_or(-1);
  if (count < 0) source_.refuse(line_, "{} is not a number of nodes", cited(word));
  source_.check_node_count(line_, count);
  return static_cast<int>(count);
}

int WordLines::position(std::string_view word, int size) const {
  const long long number = parse_whole(word).value_or(0);
  if (number < 1 || number > size) {
    source_.refuse(line_, "unknown node {}: the file's nodes run from 1 to {}", cited(word), size);
  }
  return static_cast<int>(number) - 1;
}

double WordLines::weight(std::string_view word) const {
  const auto value = parse_weight(word);
  if (!value) source_.refuse(line_, "the weight {} is missing or not a finite number", cited(word));
  return *value;
}

}  // namespace pexsbm::reading
