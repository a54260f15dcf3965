#include "analysis/figures/heat_map.hpp"

#include <fmt/format.h>

#include <numeric>

#include "tests/support/catch.hpp"

namespace pexsbm::testing {

TEST_CASE("a map of groups is numbered along its whole side") {
  const auto [count, step] = GENERATE(table<int, int>({{30, 1}, {32, 2}, {62, 5}, {100, 5}}));
  HeatMap map{.title = "",
              .values = Grid<double>(count, count),
              .value_label = "",
              .unit_range = true,
              .axis_label = "",
              .groups = std::vector<int>(count)};
  std::iota(map.groups.begin(), map.groups.end(), 0);
  const std::string drawn = draw_heat_map(map);
  // The legend has a 1 of its own.
  for (int number = 2; number <= count; ++number) {
    CAPTURE(count, number);
    CHECK((drawn.find(fmt::format(">{}</text>", number)) != std::string::npos) ==
          (number % step == 0));
  }
}

}  // namespace pexsbm::testing
