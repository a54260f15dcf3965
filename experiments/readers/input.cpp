#include "experiments/readers/input.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/model/grid.hpp"

namespace pexsbm {

int FrameColumn::size() const {
  return std::visit([](const auto& all) { return count_of(all); }, values);
}

std::string FrameColumn::text(int row) const {
  const auto* numbers = std::get_if<std::vector<double>>(&values);
  if (numbers != nullptr && std::isnan((*numbers)[row])) return "NA";
  return std::visit([&](const auto& all) { return fmt::to_string(all[row]); }, values);
}

}  // namespace pexsbm
