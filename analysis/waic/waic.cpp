#include "analysis/waic/waic.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace pexsbm {
namespace {

void visit_waic_terms(const Trace& trace, const Network& network, const Likelihood& likelihood,
                      const WaicVisitor& visit, int threads, const Monitor& monitor) {
  if (likelihood.domain() == WeightDomain::binary) {
    binary_waic_terms(trace, network, likelihood, visit, monitor);
  } else {
    general_waic_terms(trace, network, likelihood, visit, threads, monitor);
  }
}

}  // namespace

double waic(const Trace& trace, const Network& network, const Likelihood& likelihood, int threads,
            const Monitor& monitor) {
  double sum = 0;
  visit_waic_terms(
      trace, network, likelihood, [&](const WaicTerm& each) { sum += each.dyads * each.term; },
      threads, monitor);
  return sum;
}

std::vector<double> pointwise_waic(const Trace& trace, const Network& network,
                                   const Likelihood& likelihood) {
  std::vector<WaicTerm> terms;
  visit_waic_terms(trace, network, likelihood, [&](const WaicTerm& each) { terms.push_back(each); },
                   1, {});
  const auto before = [](const WaicTerm& x, const WaicTerm& y) {
    return std::tie(x.a, x.b, x.weight) < std::tie(y.a, y.b, y.weight);
  };
  std::sort(terms.begin(), terms.end(), before);
  std::vector<double> pointwise;
  for (int u = 0; u < network.size(); ++u) {
    for (int v = 0; v < u; ++v) {
      const auto [a, b] = std::minmax(trace.atom_of()[u], trace.atom_of()[v]);
      const WaicTerm wanted{a, b, network.weight(u, v)};
      pointwise.push_back(std::lower_bound(terms.begin(), terms.end(), wanted, before)->term);
    }
  }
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
