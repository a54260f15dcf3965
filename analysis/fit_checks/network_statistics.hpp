#pragma once

// What the posterior predictive checks measure, on the edges of one relation in any order. Each
// statistic costs about as much as the edges.

#include <span>
#include <string>
#include <vector>

#include "core/network/network.hpp"

namespace pexsbm {

/// What a statistic is about.
enum class Feature { degrees, transitivity, reciprocity, zeros, dispersion, tail };

struct NetworkStatistic {
  std::string name;
  Feature feature;
  double value;
};

/// The features that a model could miss.
struct FeaturesToCheck {
  bool of_edges = true;  ///< Which pairs have an edge.
  bool of_weights = false;
};

std::vector<NetworkStatistic> statistics_of(const Network& network, int relation,
                                            std::span<const Edge> edges, FeaturesToCheck features);

/// Each node's number of edges, or of arcs out and in together.
std::vector<double> degrees_of(int nodes, std::span<const Edge> edges);

/// The share of paths of two edges that a third edge closes, with arcs taken as edges. In a large
/// dense network it counts the triangles on evenly spaced edges only.
double transitivity_of(int nodes, std::span<const Edge> edges);

/// The share of arcs that are returned.
double reciprocity_of(int nodes, std::span<const Edge> arcs);

}  // namespace pexsbm
