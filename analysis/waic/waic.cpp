#include "analysis/waic/waic.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace pexsbm {
namespace {

void visit_waic_terms(const Trace& trace, const Network& network,
                      const DrawLikelihoods& likelihoods, const WaicVisitor& visit, int threads,
                      const Monitor& monitor) {
  if (likelihoods.common().domain() == WeightDomain::binary) {
    binary_waic_terms(trace, network, likelihoods, visit, monitor);
  } else {
    general_waic_terms(trace, network, likelihoods, visit, threads, monitor);
  }
}

}  // namespace

double waic(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
            int threads, const Monitor& monitor) {
  double sum = 0;
  visit_waic_terms(
      trace, network, likelihoods, [&](const WaicTerm& each) { sum += each.dyads * each.term; },
      threads, monitor);
  return sum;
}

std::vector<double> pointwise_waic(const Trace& trace, const Network& network,
                                   const DrawLikelihoods& likelihoods) {
  std::vector<WaicTerm> terms;
  visit_waic_terms(trace, network, likelihoods,
                   [&](const WaicTerm& each) { terms.push_back(each); }, 1, {});
  std::sort(terms.begin(), terms.end(),
            [](const WaicTerm& x, const WaicTerm& y) { return x.of < y.of; });
  std::vector<double> pointwise;
  for_each_observed(network, [&](const Edge& pair) {
    const DyadClass wanted = DyadClass::of(pair, trace, network);
    pointwise.push_back(std::partition_point(terms.begin(), terms.end(), [&](const WaicTerm& each) {
                          return each.of < wanted;
                        })->term);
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
