#include "runner/engine/pilots.hpp"

#include <algorithm>

#include "analysis/scores/choice_rule.hpp"
#include "analysis/scores/paired_scores.hpp"
#include "analysis/summary/statistics.hpp"
#include "core/control/parallel.hpp"

namespace pexsbm {
namespace {

/// Two chains of 400 sweeps or, where that costs over 1% of the default effort, as few as one of
/// 80. A costly network's chains start from a search, and so need little burn-in. The paper's model
/// is the cheapest and gets up to 2,000, so that a chain that lingers in a poor mode does not lose
/// it.
ModelMethod pilot_of(const ModelMethod& model, const Widening& widening, NetworkExtent extent) {
  constexpr double usual_sweeps = 400;
  constexpr double fewest_sweeps = 80;
  ModelMethod pilot{model.prior, widening.applied_to(model.edges), {}};
  const double work_of_a_sweep =
      predicted_cost(CostFeatures::of(pilot, extent), SamplerKind::automatic, {1, 1}).total();
  const double affordable = work_of_unit_effort / 100 / work_of_a_sweep;
  const double most = pilot.edges.is_paper()
                          ? std::clamp(affordable / 8, usual_sweeps, 5 * usual_sweeps)
                          : usual_sweeps;
  pilot.sampler.chains = affordable >= 2 * usual_sweeps ? 2 : 1;
  pilot.sampler.sweeps = static_cast<int>(std::clamp(affordable, fewest_sweeps, most));
  pilot.sampler.burn_in = pilot.sampler.sweeps * 2 / 5;
  return pilot;
}

bool suits(const Widening& widening, const LikelihoodSettings& stated, const Network& network) {
  try {
    widening.applied_to(stated).make(network);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// The candidates to fit, and whether pairs of weight 0 stay out of their scores.
struct Contest {
  std::vector<int> candidates;
  bool edges_only = false;
};

/// The normal law gives a density where a hurdle gives a probability: at 0, and at a tied weight.
/// With many of those it is left out. With few, all are scored by their densities of the other
/// weights, and the degrees are too even to correct.
Contest contest_among(const ModelChoice& choice, const ModelMethod& model, const Network& network) {
  const bool mixes_scales = model.open.weights && model.edges.kind().domain == WeightDomain::real &&
                            !choice.front().model.hurdle;
  Contest contest{
      {},
      mixes_scales && !has_many_ties(network) && suits(choice.front().model, model.edges, network)};
  for (int index = 0; index < count_of(choice); ++index) {
    const Widening& each = choice[index].model;
    const bool is_left_out =
        contest.edges_only ? each.degrees == Degrees::corrected : mixes_scales && !each.hurdle;
    if (!is_left_out && suits(each, model.edges, network)) contest.candidates.push_back(index);
  }
  return contest;
}

Checkpoint run_in_memory(const Engine& engine, const Rounds& rounds, int chain, int /*number*/,
                         const Monitor& monitor) {
  return engine.finished_chain(chain, rounds, monitor);
}

/// A candidate with its chains.
struct Pilot {
  ModelMethod model;
  std::vector<ChainDraws> chains = {};

  /// It copies the network, so only a few should exist at once.
  Fit unpacked(const Instance& instance, const Monitor& monitor) const {
    return {std::make_shared<FitDraws>(FitDraws{instance, chains}), FitSettings::of(model),
            monitor};
  }
};

void run_chains(std::vector<Pilot>& pilots, const Network& network, StreamKey key, int threads,
                const Monitor& monitor, const PilotRunner& run) {
  key.method += " pilot";
  std::vector<std::pair<Pilot*, int>> tasks;
  for (Pilot& pilot : pilots) {
    pilot.chains.resize(pilot.model.sampler.chains);
    for (int chain = 0; chain < count_of(pilot.chains); ++chain) tasks.emplace_back(&pilot, chain);
  }
  parallel_for(count_of(tasks), threads, [&](int number) {
    const auto [pilot, chain] = tasks[number];
    const Engine engine(network, pilot->model, key);
    // The first two chains of a fit start from the extremes, which takes longer to forget.
    pilot->chains[chain] = run(engine, {first_round(pilot->model, network.extent())}, chain + 2,
                               number, monitor.part(1.0 / count_of(tasks)))
                               .draws;
  });
}

/// The pilots are those of the `candidates`.
void score_and_choose(const std::vector<Pilot>& pilots, const Instance& instance, bool edges_only,
                      int threads, const Monitor& monitor, ModelChoice& candidates) {
  const CommonPairs common = [&] {
    const Fit widest = pilots.back().unpacked(instance, monitor.part(0));
    return CommonPairs(widest.trace(), widest.network(), edges_only, monitor.part(0));
  }();
  std::vector<std::vector<double>> terms(pilots.size());
  parallel_for(count_of(pilots), threads, [&](int index) {
    const Fit fit = pilots[index].unpacked(instance, monitor.part(0));
    candidates[index].disagreement_bits = disagreement_of_chains(fit.trace(), monitor.part(0));
    for (const DyadMoments& each :
         score_pairs(fit.trace(), fit.network(), *fit.likelihoods(), common.pairs(),
                     common.are_all(), 1, monitor.part(1.0 / count_of(pilots))))
      terms[index].push_back(each.log_left_out);
  });
  const auto error_between = [&](int i, int j) {
    return common.error_of_difference(terms[i], terms[j]);
  };
  for (int index = 0; index < count_of(pilots); ++index) {
    candidates[index].groups = mean_of(end_to_end(pilots[index].chains, &ChainDraws::groups));
    candidates[index].score = common.total(terms[index]);
    candidates[index].error = error_between(index, 0);
  }
  candidates[choose_among(candidates, error_between)].is_chosen = true;
}

}  // namespace

double work_of_pilots(const ModelMethod& model, NetworkExtent extent) {
  if (!model.open.any()) return 0;
  double work = 0;
  for (const Widening& each : widenings_of(model.edges, model.open))
    work += cost_of_first_round(pilot_of(model, each, extent), extent).total();
  return work;
}

FitCost cost_with_pilots(const ModelMethod& model, NetworkExtent extent, NetworkOrigin origin,
                         int held_out) {
  if (!model.open.any()) return cost_of_first_round(model, extent, origin, held_out);
  FitCost most;
  for (const Widening& each : widenings_of(model.edges, model.open)) {
    const FitCost cost = cost_of_first_round(model.with(each), extent, origin, held_out);
    if (cost.total() > most.total()) most = cost;
  }
  return {most.sampling + work_of_pilots(model, extent), most.summary};
}

ModelChoice choose_model(const Instance& instance, const ModelMethod& model, const StreamKey& key,
                         int threads, const Monitor& monitor, const PilotRunner& run) {
  constexpr double share_of_sampling = 0.7;
  if (!model.open.any()) return {};
  const Instance seen{instance.fitted(), instance.fitted_nodes};
  const Network network = seen.all.network();
  ModelChoice choice;
  for (const Widening& each : widenings_of(model.edges, model.open)) choice.push_back({each});
  const Contest contest = contest_among(choice, model, network);
  // If none suits the network, the fit of the simplest says why.
  if (contest.candidates.size() < 2) {
    choice[contest.candidates.empty() ? 0 : contest.candidates[0]].is_chosen = true;
    return choice;
  }
  ModelChoice scored;
  std::vector<Pilot> pilots;
  for (const int index : contest.candidates) {
    scored.push_back(choice[index]);
    pilots.push_back({pilot_of(model, choice[index].model, network.extent())});
  }
  run_chains(pilots, network, key, threads, monitor.part(share_of_sampling),
             run ? run : run_in_memory);
  score_and_choose(pilots, seen, contest.edges_only, threads, monitor.part(1 - share_of_sampling),
                   scored);
  for (std::size_t i = 0; i < scored.size(); ++i) choice[contest.candidates[i]] = scored[i];
  return choice;
}

}  // namespace pexsbm
