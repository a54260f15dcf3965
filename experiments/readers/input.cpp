#include "experiments/readers/input.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/model/grid.hpp"
#include "experiments/readers/cells/cells.hpp"

namespace pexsbm {

int FrameColumn::size() const {
  return std::visit([](const auto& all) { return count_of(all); }, values);
}

std::string FrameColumn::text(int row) const {
  const auto* numbers = std::get_if<std::vector<double>>(&values);
  if (numbers != nullptr && std::isnan((*numbers)[row])) return missing_text;
  return std::visit([&](const auto& all) { return fmt::to_string(all[row]); }, values);
}

bool only_count(const std::vector<std::string>& names) {
  return reading::are_placeholders(names) && reading::is_listed_word(names[0], "0 1 V1 X1");
}

}  // namespace pexsbm
