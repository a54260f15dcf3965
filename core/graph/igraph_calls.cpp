#include "core/graph/igraph_calls.hpp"

#include <igraph.h>

#include <cmath>
#include <mutex>
#include <stdexcept>
#include <string>

namespace pexsbm {
namespace {

void require_igraph_success(igraph_error_t code) {
  if (code != IGRAPH_SUCCESS) {
    throw std::runtime_error(std::string("igraph failed: ") + igraph_strerror(code));
  }
}

/// Debian's igraph keeps its error stack and generator in globals. Hold this lock around every
/// call, destructors included.
std::mutex& igraph_mutex() {
#if IGRAPH_VERSION_MAJOR >= 1
  static std::once_flag set_up;
  std::call_once(set_up, [] { require_igraph_success(igraph_setup()); });
#endif
  static std::mutex mutex;
  return mutex;
}

/// Holds the lock, and makes igraph return its errors instead of printing them and aborting.
class QuietIgraphTurn {
 public:
  QuietIgraphTurn() = default;
  explicit QuietIgraphTurn(Random& random) : QuietIgraphTurn() {
    require_igraph_success(igraph_rng_seed(igraph_rng_default(), random()));
  }
  ~QuietIgraphTurn() {
    igraph_set_warning_handler(on_warning_);
    igraph_set_error_handler(on_error_);
  }

 private:
  std::lock_guard<std::mutex> lock_{igraph_mutex()};
  igraph_error_handler_t* on_error_ = igraph_set_error_handler(igraph_error_handler_ignore);
  igraph_warning_handler_t* on_warning_ = igraph_set_warning_handler(igraph_warning_handler_ignore);
};

/// Owns an igraph object, made by `create(&object, arguments...)`.
template <class Object, void (*destroy)(Object*)>
class IgraphOwner {
 public:
  template <class Create, class... Arguments>
  explicit IgraphOwner(Create create, Arguments... arguments) {
    require_igraph_success(create(&object_, arguments...));
  }
  IgraphOwner(const IgraphOwner&) = delete;
  IgraphOwner& operator=(const IgraphOwner&) = delete;
  ~IgraphOwner() { destroy(&object_); }

  Object* get() { return &object_; }

 private:
  Object object_{};
};

using OwnedGraph = IgraphOwner<igraph_t, igraph_destroy>;
using OwnedReals = IgraphOwner<igraph_vector_t, igraph_vector_destroy>;
using OwnedIntegers = IgraphOwner<igraph_vector_int_t, igraph_vector_int_destroy>;
using OwnedMatrix = IgraphOwner<igraph_matrix_t, igraph_matrix_destroy>;

OwnedGraph igraph_copy_of(const Network& network) {
  OwnedIntegers ends(igraph_vector_int_init, 2 * count_of(network.edges()));
  igraph_integer_t* next = VECTOR(*ends.get());
  for (const Edge& edge : network.edges()) {
    *next++ = edge.source;
    *next++ = edge.target;
  }
  return OwnedGraph(igraph_create, ends.get(), network.size(), /*directed=*/false);
}

igraph_error_t init_edge_weights(igraph_vector_t* weights, const Network* network) {
  const igraph_error_t code = igraph_vector_init(weights, count_of(network->edges()));
  if (code != IGRAPH_SUCCESS) return code;
  igraph_real_t* next = VECTOR(*weights);
  for (const Edge& edge : network->edges()) *next++ = edge.weight;
  return code;
}

}  // namespace

Partition louvain_groups(const Network& network, double resolution, Random& random) {
  const QuietIgraphTurn turn(random);
  OwnedGraph graph = igraph_copy_of(network);
  OwnedReals weights(init_edge_weights, &network);
  OwnedIntegers groups(igraph_vector_int_init, 0);
  require_igraph_success(igraph_community_multilevel(graph.get(), weights.get(), resolution,
                                                     groups.get(), nullptr, nullptr));
  const igraph_integer_t* first = VECTOR(*groups.get());
  return canonical(Partition(first, first + network.size()));
}

std::vector<std::array<double, 2>> spring_positions(const Network& network, Random& random) {
  constexpr int iterations = 200;
  const QuietIgraphTurn turn(random);
  OwnedGraph graph = igraph_copy_of(network);
  OwnedReals weights(init_edge_weights, &network);
  OwnedMatrix found(igraph_matrix_init, 0, 0);
  require_igraph_success(igraph_layout_fruchterman_reingold(
      graph.get(), found.get(), /*use_seed=*/false, iterations, std::sqrt(network.size()),
      IGRAPH_LAYOUT_AUTOGRID, weights.get(), nullptr, nullptr, nullptr, nullptr));
  std::vector<std::array<double, 2>> positions(network.size());
  for (int node = 0; node < network.size(); ++node) {
    positions[node] = {MATRIX(*found.get(), node, 0), MATRIX(*found.get(), node, 1)};
  }
  return positions;
}

std::vector<double> betweenness(const Network& network) {
  const QuietIgraphTurn turn;
  OwnedGraph graph = igraph_copy_of(network);
  OwnedReals shares(igraph_vector_init, 0);
#if IGRAPH_VERSION_MAJOR >= 1
  require_igraph_success(igraph_betweenness(graph.get(), /*weights=*/nullptr, shares.get(),
                                            igraph_vss_all(), /*directed=*/false,
                                            /*normalized=*/false));
#else
  require_igraph_success(igraph_betweenness(graph.get(), shares.get(), igraph_vss_all(),
                                            /*directed=*/false, /*weights=*/nullptr));
#endif
  const igraph_real_t* first = VECTOR(*shares.get());
  return {first, first + network.size()};
}

}  // namespace pexsbm
