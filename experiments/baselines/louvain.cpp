#include "core/graph/igraph_calls.hpp"
#include "experiments/baselines/baseline.hpp"

namespace pexsbm {

Baseline louvain_baseline() {
  return {.name = "louvain",
          .parameters = {{.name = "resolution", .fallback = 1.0, .lower_allowed = true}},
          .domain = WeightDomain::counts,
          .run =
              [](const Network& network, const Parameters& parameters, Random& random) {
                return louvain_groups(network, number(parameters, "resolution"), random);
              },
          .seconds = [](int nodes, const Parameters&) { return 1.5e-7 * nodes * nodes; }};
}

}  // namespace pexsbm
