#include "analysis/wider/parameter_draws.hpp"

#include <cmath>

#include "core/numeric/vector_loops.hpp"
#include "core/random/hash.hpp"

namespace pexsbm {
namespace {

/// The latent variables carry over from the draw before, so they need few sweeps to follow.
constexpr int sweeps_between_draws = 5;
constexpr int sweeps_from_a_start = 40;

/// Calls `visit(index, channel, h, k, exposure)` for each pair.
template <class Visit>
void locate(const ConditionalChain& chain, std::span<const Edge> pairs, const Visit& visit) {
  const WiderSbm& sbm = chain.sbm();
  const int* const group_of = chain.partition().data();
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const Edge& pair = pairs[i];
    const int channel = sbm.network().first_channel(pair.relation);
    visit(i, channel, group_of[pair.source], group_of[pair.target],
          sbm.exposure(channel, pair.source, pair.target));
  }
}

/// The running moments of each pair's log density.
class LogMoments {
 public:
  explicit LogMoments(std::size_t pairs)
      : largest_(pairs, no_weight), densities_(pairs), means_(pairs), squares_(pairs) {}

  /// Adds one draw. `log_of(index, channel, h, k, exposure)` is a pair's log density.
  void add(const ConditionalChain& chain, std::span<const Edge> pairs, const auto& log_of) {
    constexpr std::size_t chunk = 1024;
    std::vector<double> logs(chunk);
    ++draws_;
    for (std::size_t first = 0; first < pairs.size(); first += chunk) {
      const auto part = pairs.subspan(first, std::min(chunk, pairs.size() - first));
      locate(chain, part,
             [&](std::size_t i, auto... place) { logs[i] = log_of(first + i, place...); });
      add_logs(first, std::span(logs).first(part.size()), draws_);
    }
  }

  DyadMoments result(std::size_t i) const {
    return {largest_[i] == no_weight ? -infinity : largest_[i] + std::log(densities_[i] / draws_),
            means_[i], squares_[i] / std::max(draws_ - 1, 1.0)};
  }

 private:
  void add_logs(std::size_t first, std::span<const double> logs, double draws) {
    for_each_in_vectors(std::ssize(logs), [=, values = logs.data(), largest = &largest_[first],
                                           densities = &densities_[first], means = &means_[first],
                                           squares = &squares_[first]](std::ptrdiff_t i) {
      // Densities are kept relative to the largest, since an outlier's can underflow.
      const double rise = values[i] - largest[i];
      const double ratio = inline_exp(rise > 0 ? -rise : rise);
      densities[i] = rise > 0 ? densities[i] * ratio + 1 : densities[i] + ratio;
      largest[i] = rise > 0 ? values[i] : largest[i];
      const double step = values[i] - means[i];
      means[i] += step / draws;
      squares[i] += step * (values[i] - means[i]);
    });
  }

  double draws_ = 0;
  std::vector<double> largest_;
  std::vector<double> densities_;
  std::vector<double> means_;
  std::vector<double> squares_;
};

}  // namespace

Random stream_for(const DrawLikelihoods& likelihoods, std::string_view purpose) {
  // Rounded, so that a change of the weights' unit leaves it as it is.
  const double value = static_cast<float>(likelihoods.values(0).back());
  return Random(Hash().add(value).add(purpose).value());
}

int parameter_draw_count(int draws) { return std::min(draws, std::clamp(draws / 4, 32, 512)); }

ParameterDraws::ParameterDraws(const Trace& trace, const Network& network,
                               const DrawLikelihoods& likelihoods, Random random)
    : likelihoods_(likelihoods),
      chain_(*as_wider(likelihoods.common()), network, random),
      draws_per_chain_(trace.draws_per_chain()) {}

const ConditionalChain& ParameterDraws::at(int draw, Partition partition) {
  const bool is_first = last_chain_ < 0;
  const bool is_far =
      std::exchange(last_chain_, draw / draws_per_chain_) != draw / draws_per_chain_;
  chain_.move_to(std::move(partition), likelihoods_.values(draw), is_first);
  chain_.advance(is_far ? sweeps_from_a_start : sweeps_between_draws);
  return chain_;
}

void for_each_parameter_draw(const Trace& trace, const Network& network,
                             const DrawLikelihoods& likelihoods, const Monitor& monitor,
                             const std::function<void(int, const ConditionalChain&)>& visit) {
  ParameterDraws draws(trace, network, likelihoods, stream_for(likelihoods, "parameters"));
  for_each_chosen_draw(
      trace, parameter_draw_count(trace.draws()), monitor,
      [&](int draw, Partition partition) { visit(draw, draws.at(draw, std::move(partition))); });
}

std::vector<int> edge_indices(const Network& network, std::span<const Edge> pairs) {
  const std::vector<Edge>& edges = network.edges();
  std::vector<int> indices(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (pairs[i].weight == 0) continue;
    indices[i] =
        static_cast<int>(std::lower_bound(edges.begin(), edges.end(), pairs[i]) - edges.begin());
  }
  return indices;
}

std::vector<DyadMoments> monte_carlo_moments(
    const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
    std::span<const Edge> pairs, const Monitor& monitor,
    const std::function<void(const ConditionalChain&)>& also) {
  const std::vector<int> edges = edge_indices(network, pairs);
  LogMoments densities(pairs.size());
  LogMoments ratios(pairs.size());
  const auto add = [&](int /*draw*/, const ConditionalChain& chain) {
    if (also) also(chain);
    densities.add(chain, pairs, [&](std::size_t i, int channel, int h, int k, double exposure) {
      return chain.law(channel, h, k).log_density(pairs[i].weight, exposure);
    });
    ratios.add(chain, pairs, [&](std::size_t i, auto... /*place*/) {
      return -chain.log_left_out(pairs[i], edges[i]);
    });
  };
  for_each_parameter_draw(trace, network, likelihoods, monitor, add);
  std::vector<DyadMoments> moments(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    moments[i] = densities.result(i);
    moments[i].log_left_out = -ratios.result(i).log_mean;
  }
  return moments;
}

std::vector<double> monte_carlo_log_scores(const Trace& trace, const Network& network,
                                           const DrawLikelihoods& likelihoods,
                                           std::span<const Edge> pairs, const Monitor& monitor) {
  LogMoments totals(pairs.size());
  const auto add = [&](int /*draw*/, const ConditionalChain& chain) {
    totals.add(chain, pairs, [&](std::size_t i, int channel, int h, int k, double exposure) {
      return chain.forecast(channel, h, k).log_density(pairs[i].weight, exposure);
    });
  };
  for_each_parameter_draw(trace, network, likelihoods, monitor, add);
  std::vector<double> scores(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) scores[i] = totals.result(i).log_mean;
  return scores;
}

std::vector<PairPrediction> monte_carlo_predictions(const Trace& trace, const Network& network,
                                                    const DrawLikelihoods& likelihoods,
                                                    std::span<const Edge> pairs,
                                                    const Monitor& monitor) {
  std::vector<PairPrediction> sums(pairs.size());
  if (pairs.empty()) return sums;
  const double share = 1.0 / parameter_draw_count(trace.draws());
  const auto add = [&](int /*draw*/, const ConditionalChain& chain) {
    locate(chain, pairs, [&](std::size_t i, int channel, int h, int k, double exposure) {
      sums[i].add(share, chain.forecast(channel, h, k).at(exposure));
    });
  };
  for_each_parameter_draw(trace, network, likelihoods, monitor, add);
  return sums;
}

}  // namespace pexsbm
