#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "analysis/draws/block_replay.hpp"

namespace pexsbm {

/// The dyads of one relation and weight from supernode a to supernode b, which share a block in
/// every draw. Unless the relation is directed, a <= b.
struct DyadClass {
  int a = 0;
  int b = 0;
  double weight = 0;
  int relation = 0;

  static DyadClass of(const Edge& pair, const Trace& trace, const Network& network);
  bool operator==(const DyadClass&) const = default;
  bool operator<(const DyadClass& other) const {
    return std::tie(a, b, weight, relation) <
           std::tie(other.a, other.b, other.weight, other.relation);
  }
};

/// Gives two nodes that share their groups with a class's ends in every draw. Within one supernode
/// they are the same node.
class PairOfClass {
 public:
  explicit PairOfClass(const Trace& trace) : nodes_(trace.supernodes()) {
    for (int node = 0; node < trace.nodes(); ++node) nodes_[trace.supernode_of()[node]] = node;
  }
  Edge operator()(const DyadClass& of) const {
    return {nodes_[of.a], nodes_[of.b], of.weight, of.relation};
  }

 private:
  std::vector<int> nodes_;
};

/// Of p(y | psi) over all draws, for each class of one relation. Evaluates them in every segment,
/// so it costs classes x segments. Only dyads that `are_observed` can be left out.
std::vector<DyadMoments> posterior_moments(const Trace& trace, const SupernodeNetwork& network,
                                           const DrawLikelihoods& likelihoods,
                                           std::span<const DyadClass> classes,
                                           const Monitor& monitor, bool are_observed);

}  // namespace pexsbm
