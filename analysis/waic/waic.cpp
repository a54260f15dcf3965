#include "analysis/waic/waic.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pexsbm {

void visit_waic_terms(const Trace& trace, const Network& network,
                      const DrawLikelihoods& likelihoods, const WaicVisitor& visit,
                      SampledZeros zeros, int threads, const Monitor& monitor) {
  if (likelihoods.common().closed_forms()->beta_tables() != nullptr) {
    binary_waic_terms(trace, network, likelihoods, visit, zeros, monitor);
  } else {
    general_waic_terms(trace, network, likelihoods, visit, zeros, threads, monitor);
  }
}

Waic waic(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
          int threads, const Monitor& monitor) {
  // A sample of this size costs about as much as the edges do. The stream is fixed, so that the
  // same draws give the same result wherever they come from.
  const int size =
      std::clamp(count_of(network.edges()) / network.relation_count(), 1 << 15, 1 << 20);
  const Random random = StreamKey{}.stream("waic");
  if (likelihoods.common().closed_forms() == nullptr) {
    if (network.all_dyads() > max_pairs_for_exact_wider_waic) {
      return sampled_wider_waic(trace, network, likelihoods,
                                std::min(size, (1 << 21) / network.relation_count()), random,
                                monitor);
    }
    const std::vector<double> terms = pointwise_wider_waic(trace, network, likelihoods, monitor);
    return {std::accumulate(terms.begin(), terms.end(), 0.0), 0};
  }
  if (trace.supernodes() > max_supernodes_for_exact_waic)
    return sampled_waic(trace, network, likelihoods, size, random, threads, monitor);
  double sum = 0;
  visit_waic_terms(
      trace, network, likelihoods, [&](const WaicTerm& each) { sum += each.dyads * each.term; }, {},
      threads, monitor);
  return {sum, 0};
}

std::vector<double> pointwise_waic(const Trace& trace, const Network& network,
                                   const DrawLikelihoods& likelihoods) {
  if (likelihoods.common().closed_forms() == nullptr)
    return pointwise_wider_waic(trace, network, likelihoods);
  std::vector<WaicTerm> terms;
  visit_waic_terms(trace, network, likelihoods,
                   [&](const WaicTerm& each) { terms.push_back(each); }, {}, 1, {});
  const auto class_of = [](const WaicTerm& each) -> const DyadClass& { return each.of; };
  std::ranges::sort(terms, std::less(), class_of);
  std::vector<double> pointwise;
  for_each_observed(network, [&](const Edge& pair) {
    const DyadClass wanted = DyadClass::of(pair, trace, network);
    pointwise.push_back(std::ranges::lower_bound(terms, wanted, std::less(), class_of)->term);
  });
  return pointwise;
}

double waic_difference_error(const std::vector<double>& first, const std::vector<double>& second) {
  const double count = count_of(first);
  double mean = 0;
  for (std::size_t i = 0; i < first.size(); ++i) mean += (first[i] - second[i]) / count;
  double squares = 0;
  for (std::size_t i = 0; i < first.size(); ++i)
    squares += std::pow(first[i] - second[i] - mean, 2);
  return count > 1 ? std::sqrt(squares * count / (count - 1)) : 0;
}

}  // namespace pexsbm
