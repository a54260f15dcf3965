// Usage: pair_probabilities FIT.h5 OUT
//
// Writes the posterior mean probability of an edge for each pair of an undirected network, whether
// observed or not, as doubles in the order of the upper triangle.

#include <fstream>
#include <iostream>

#include "analysis/prediction/unobserved.hpp"
#include "runner/store/stored_file.hpp"

namespace pexsbm {
namespace {

void write_probabilities(const char* path, const char* out) {
  const FitRecord record = StoredFile::read_intact(path).record();
  const Fit fit(record.draws, fit_settings(record.header));
  std::vector<Edge> pairs;
  for (int source = 0; source < fit.network().size(); ++source) {
    for (int target = source + 1; target < fit.network().size(); ++target)
      pairs.push_back({source, target, 0});
  }
  std::ofstream file(out, std::ios::binary);
  for (const PairPrediction& each :
       predict_pairs(fit.trace(), fit.network(), *fit.likelihoods(), pairs))
    file.write(reinterpret_cast<const char*>(&each.probability), sizeof each.probability);
}

}  // namespace
}  // namespace pexsbm

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("give a stored fit, and a file to write");
  pexsbm::write_probabilities(argv[1], argv[2]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
