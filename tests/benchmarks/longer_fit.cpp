// Runs a stored fit again from another seed, with every round ten times as long, and compares
// stored fits with that. It cannot stop early, whatever the checks say.

#include <fmt/format.h>

#include <iostream>

#include "analysis/draws/variation.hpp"
#include "analysis/summary/statistics.hpp"
#include "core/control/parallel.hpp"
#include "runner/engine/engine.hpp"
#include "runner/store/stored_file.hpp"
#include "runner/system/threads.hpp"

namespace pexsbm {
namespace {

SummarisedFit ten_times_as_long(const FitRecord& record) {
  constexpr int factor = 10;
  const ModelMethod model = record.header.method.model()->as_chosen(record.header.choice);
  Rounds rounds = record.header.history.rounds;
  for (Round& round : rounds) {
    for (int* count : {&round.sweeps, &round.burn_in, &round.thin}) *count *= factor;
  }
  StreamKey key = record.header.key;
  key.seed += 1000;
  const Engine engine(record.draws->instance.all.network(), model, key);
  const auto draws = std::make_shared<FitDraws>(FitDraws{record.draws->instance, {}, {rounds}});
  draws->chains.resize(rounds.back().chains);
  parallel_for(rounds.back().chains, default_threads(), [&](int chain) {
    draws->chains[chain] = engine.finished_chain(chain, rounds, {}).draws;
  });
  return summarise_draws(draws, FitSettings::of(model), default_threads(), {});
}

/// The largest difference between the similarities, the VI between the estimates, the loss of this
/// fit's estimate less the reference's own, and whether the reference passes the checks.
void print_differences(const FitRecord& record, const SummarisedFit& reference) {
  const Fit fit(record.draws, fit_settings(record.header));
  const Similarity similarity(fit.trace());
  const FitSummary& longer = reference.summary;
  double largest = 0;
  for (int u = 0; u < fit.trace().nodes(); ++u) {
    for (int v = 0; v < u; ++v)
      largest =
          std::max(largest, std::abs(similarity.of_nodes(u, v) - longer.similarity.of_nodes(u, v)));
  }
  const double loss = mean_of(vi_bits_to_draws(reference.fit.trace(), record.summary.estimate));
  fmt::print("{} {} {} {:d}\n", largest, vi_bits(record.summary.estimate, longer.estimate),
             loss - longer.measures[Measure::loss], convergence_problem(longer.measures).empty());
}

}  // namespace
}  // namespace pexsbm

int main(int argc, char** argv) try {
  if (argc < 2) throw std::invalid_argument("give the fit to lengthen, and others to compare too");
  const auto record_of = [&](int index) {
    return pexsbm::StoredFile::read_intact(argv[index]).record();
  };
  const pexsbm::SummarisedFit reference = pexsbm::ten_times_as_long(record_of(1));
  for (int index = 1; index < argc; ++index) pexsbm::print_differences(record_of(index), reference);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
