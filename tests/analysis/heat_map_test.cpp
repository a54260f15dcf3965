#include "analysis/figures/heat_map.hpp"

#include <fmt/format.h>

#include <numeric>

#include "tests/support/catch.hpp"

namespace pexsbm::testing {

TEST_CASE("a map of groups is numbered along its whole side") {
  const auto [count, step] = GENERATE(table<int, int>({{30, 1}, {32, 2}, {62, 5}, {100, 5}}));
  MapSide side{"", std::vector<int>(count)};
  std::iota(side.groups.begin(), side.groups.end(), 0);
  const HeatMap map{
      .values = Grid<double>(count, count), .unit_range = true, .rows = side, .columns = side};
  const std::string drawn = draw_heat_map(map);
  // The legend has a 1 of its own.
  for (int number = 2; number <= count; ++number) {
    CAPTURE(count, number);
    CHECK((drawn.find(fmt::format(">{}</text>", number)) != std::string::npos) ==
          (number % step == 0));
  }
}

}  // namespace pexsbm::testing
