#include "runner/engine/memory_fit.hpp"

#include "core/control/parallel.hpp"

namespace pexsbm {
namespace {

NetworkExtent extent_of(const Instance& instance) {
  return {instance.fitted_nodes, instance.all.structure.channel_count()};
}

}  // namespace

double most_work(const Instance& instance, const ModelMethod& model) {
  return cost_with_pilots(model, extent_of(instance)).total() +
         model.sampler.effort * work_of_unit_effort;
}

SummarisedFit fit_in_memory(const Instance& instance, const ModelMethod& asked,
                            const StreamKey& key, int threads, const Monitor& monitor,
                            const RoundListener& on_round) {
  const ModelChoice choice = choose_model(instance, asked, key, threads,
                                          monitor.part(work_of_pilots(asked, extent_of(instance))));
  const ModelMethod model = asked.as_chosen(choice);
  const Engine engine(instance.all.network(), model, key);
  const FitCost cost = cost_of_first_round(model, extent_of(instance));
  Checkpoints chains;
  RoundDecision decision;
  for (Rounds rounds{first_round(model, extent_of(instance))};;
       rounds = decision.history.with_next()) {
    if (on_round) on_round(rounds, decision.problem);
    chains.resize(rounds.back().chains);
    parallel_for(count_of(chains), threads, [&](int chain) {
      chains[chain] =
          engine.finished_chain(chain, rounds, monitor.part(work_of_chain(rounds, chain, cost)),
                                std::move(chains[chain]));
    });
    decision = engine.decide(rounds, chains);
    if (decision.goes_on()) continue;

    // The chains keep their draws for as long as another round may need them.
    const auto draws = std::make_shared<FitDraws>(FitDraws{instance, {}, decision.history, choice});
    for (std::optional<Checkpoint>& chain : chains)
      draws->chains.push_back(decision.may_go_on ? ChainDraws(chain->draws)
                                                 : std::move(chain->draws));
    SummarisedFit summarised = summarise_draws(draws, FitSettings::of(asked), threads,
                                               monitor.part(decision.may_go_on ? 0 : cost.summary));
    decision = decide_after_round(decision.history, summarised.summary.measures, model.sampler);
    if (!decision.goes_on()) return summarised;
  }
}

}  // namespace pexsbm
