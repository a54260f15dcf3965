#include "core/sampler/warmup/mode_search.hpp"

#include <algorithm>

#include "core/sampler/starts/search.hpp"
#include "core/sampler/starts/start.hpp"

namespace pexsbm {
namespace {

/// Each kind finds modes that the others seldom do. With only one, all chains could miss the same
/// modes and still agree.
enum class Restart { perturb, anneal, search };
constexpr std::array kinds_in_turn{Restart::search,  Restart::perturb, Restart::anneal,
                                   Restart::perturb, Restart::anneal,  Restart::perturb};

/// Without the latent variables of the edges, which would take too much room in so many centres.
ChainState centre_at(const Chain& chain) {
  ChainState centre = chain.state();
  centre.latents = {std::move(centre.latents.log_propensities)};
  return centre;
}

/// The nodes of a random share of the groups are scattered over new ones.
Partition perturbed(const PartitionState& partition, Random& random) {
  const double share =
      tuning::least_perturbed_share + tuning::perturbed_share_range * random.uniform();
  std::vector<bool> is_scattered(partition.groups());
  std::generate(is_scattered.begin(), is_scattered.end(), [&] { return random.uniform() < share; });
  Partition groups = partition.group_of();
  for (int& group : groups) {
    if (is_scattered[group]) group = partition.groups() + random.below(partition.groups());
  }
  return canonical(groups);
}

}  // namespace

ModeSearch::ModeSearch(const Network& network, const Likelihood& likelihood,
                       std::unique_ptr<Chain> chain, ModeSearchState state)
    : network_(network),
      likelihood_(likelihood),
      chain_(std::move(chain)),
      state_(std::move(state)) {
  for (const ChainState& centre : state_.centres) mixture_.push_back(component_at(centre));
  chain_->move_to(state_.chain);
}

ModeSearchState ModeSearch::state() const {
  ModeSearchState state = state_;
  state.chain = chain_->state();
  return state;
}

MixtureComponent ModeSearch::component_at(const ChainState& centre) {
  chain_->move_to(centre);
  return {centre.groups, chain_->conditionals()};
}

void ModeSearch::remove(int index) {
  mixture_.erase(mixture_.begin() + index);
  state_.centres.erase(state_.centres.begin() + index);
  if (index < count_of(state_.log_masses))
    state_.log_masses.erase(state_.log_masses.begin() + index);
}

void ModeSearch::add_visited(const Chain& primary) {
  const int found = count_of(state_.log_masses);
  if (count_of(mixture_) - found == tuning::most_visited_components) remove(found);
  mixture_.push_back(component_at(state_.centres.emplace_back(centre_at(primary))));
}

void ModeSearch::search(const Chain& primary, Random& random) {
  const Restart kind = kinds_in_turn[state_.runs++ % kinds_in_turn.size()];
  const std::span<const double> learnt = primary.learnt_values();
  const auto at_learnt = learnt.empty() ? nullptr : likelihood_.tabled_at(learnt, network_.size());
  const Likelihood& likelihood = at_learnt ? *at_learnt : likelihood_;
  const Partition start = kind == Restart::perturb ? perturbed(primary.partition(), random)
                          : kind == Restart::anneal
                              ? random_partition(network_, /*within_layers=*/false, random)
                              : search_partition(network_, likelihood, primary.prior(), random);
  ChainState initial = state_at(network_, primary.prior(), start);
  initial.prior_values = primary.parameters();
  chain_->move_to(initial);

  const bool is_long = kind == Restart::anneal;
  const int sweeps = is_long ? tuning::annealing_sweeps : tuning::short_annealing_sweeps;
  const double first_power = (is_long ? tuning::annealing_power : tuning::short_annealing_power) +
                             tuning::power_range * random.uniform();
  const double cooling_sweeps = tuning::share_of_sweeps_cooling * sweeps;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    chain_->set_power(std::min(first_power + (1 - first_power) * sweep / cooling_sweeps, 1.0));
    chain_->sweep();
  }
  add_if_new(centre_at(*chain_), primary);
}

void ModeSearch::add_if_new(const ChainState& centre, const Chain& primary) {
  std::vector<double>& log_masses = state_.log_masses;
  MixtureComponent component = component_at(centre);
  const double known = log_probability(std::span(mixture_).first(log_masses.size()), 1,
                                       centre.groups, component.groups());
  // A mode is new if the known ones make it far less likely than a typical draw near it.
  if (known > -component.entropy() - tuning::log_distance_of_modes) return;
  chain_->move_to(primary.state());  // So that all masses are under similar hyperparameters.
  log_masses.insert(log_masses.begin(), chain_->log_mass_near(component, tuning::draws_for_mass));
  mixture_.insert(mixture_.begin(), std::move(component));
  state_.centres.insert(state_.centres.begin(), centre);
  while (true) {
    const auto [least, most] = std::minmax_element(log_masses.begin(), log_masses.end());
    const bool is_negligible = *least < *most - tuning::log_mass_range;
    if (count_of(log_masses) <= tuning::most_found_components && !is_negligible) return;
    remove(static_cast<int>(least - log_masses.begin()));
  }
}

}  // namespace pexsbm
