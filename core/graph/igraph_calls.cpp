#include "core/graph/igraph_calls.hpp"

#include <igraph.h>

#include <cmath>
#include <mutex>
#include <stdexcept>
#include <string>

#include "core/control/forks.hpp"

namespace pexsbm {
namespace {

void require_igraph_success(igraph_error_t code) {
  if (code != IGRAPH_SUCCESS) {
    throw std::runtime_error(std::string("igraph failed: ") + igraph_strerror(code));
  }
}

/// Debian's igraph keeps its error stack and generator in globals. Hold this lock around every
/// call, destructors included.
std::mutex igraph_mutex;
[[maybe_unused]] const bool forks_wait_for_igraph = hold_during_forks<igraph_mutex>();

std::shared_ptr<void> lock_of_host() {
  const auto lock = igraph_host_lock.load();
  return lock != nullptr ? lock() : nullptr;
}

/// Holds the locks, and has igraph to itself. python-igraph may share the library, and its hooks
/// and its generator call Python, so they are set aside meanwhile. Errors are returned, and neither
/// printed nor fatal.
class QuietIgraphTurn {
 public:
  QuietIgraphTurn() = default;
  explicit QuietIgraphTurn(Random& random) : QuietIgraphTurn() {
    require_igraph_success(igraph_rng_init(&own_generator_, &igraph_rngtype_pcg32));
    *igraph_rng_default() = own_generator_;
    require_igraph_success(igraph_rng_seed(igraph_rng_default(), random()));
  }
  ~QuietIgraphTurn() {
    *igraph_rng_default() = generator_;
    if (own_generator_.state != nullptr) igraph_rng_destroy(&own_generator_);
    igraph_set_status_handler(on_status_);
    igraph_set_progress_handler(on_progress_);
    igraph_set_interruption_handler(on_interruption_);
    igraph_set_attribute_table(attributes_);
    igraph_set_warning_handler(on_warning_);
    igraph_set_error_handler(on_error_);
  }

 private:
  std::shared_ptr<void> host_ = lock_of_host();
  std::lock_guard<std::mutex> lock_{igraph_mutex};
  igraph_error_handler_t* on_error_ = igraph_set_error_handler(igraph_error_handler_ignore);
  igraph_warning_handler_t* on_warning_ = igraph_set_warning_handler(igraph_warning_handler_ignore);
  igraph_attribute_table_t* attributes_ = igraph_set_attribute_table(nullptr);
  igraph_interruption_handler_t* on_interruption_ = igraph_set_interruption_handler(nullptr);
  igraph_progress_handler_t* on_progress_ = igraph_set_progress_handler(nullptr);
  igraph_status_handler_t* on_status_ = igraph_set_status_handler(nullptr);
  igraph_rng_t generator_ = *igraph_rng_default();
  igraph_rng_t own_generator_{};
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
