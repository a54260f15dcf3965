#include "analysis/fit_checks/fit_checks.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/fit_checks/replicates.hpp"
#include "analysis/summary/statistics.hpp"

namespace pexsbm {
namespace {

constexpr double tail_of_band = 0.025;

/// Whether `high` exceeds `low` by enough to matter: by 0.1 for a share, and else by half. The
/// share of zeros also counts if it changes the number of edges by half.
bool is_far_above(Feature feature, double high, double low) {
  constexpr double large_gap = 0.1;
  constexpr double large_ratio = 1.5;
  if (feature == Feature::transitivity || feature == Feature::reciprocity)
    return high - low > large_gap;
  if (feature == Feature::zeros)
    return high - low > large_gap || 1 - low > large_ratio * (1 - high);
  return high > large_ratio * low;
}

/// Fewer where they are costly, since a large network's statistics vary little.
int replicate_count(const Trace& trace, double edges) {
  constexpr double edges_in_all = 1e7;
  return std::min(trace.draws(),
                  static_cast<int>(std::clamp(edges_in_all / (edges + 1), 10.0, 100.0)));
}

/// At most 24 bins. Their widths grow if the values are positive and have a long tail.
std::vector<double> starts_of_bins(std::vector<double> values) {
  constexpr int bins = 24;
  const bool are_whole = std::ranges::all_of(values, [](double x) { return x == std::floor(x); });
  const std::vector<double> range = quantiles_of(std::move(values), {0, 0.5, 1});
  const double shift = are_whole ? 1 : 0;
  const bool is_skewed = range[0] + shift > 0 && range[2] + shift > 6 * (range[1] + shift);
  const double span = range[2] + shift - range[0];
  const double width = are_whole ? std::ceil(span / bins) : span / bins;
  std::vector<double> starts;
  for (int bin = 0; bin < bins; ++bin) {
    const double share = 1.0 * bin / bins;
    const double start =
        is_skewed
            ? (range[0] + shift) * std::pow((range[2] + shift) / (range[0] + shift), share) - shift
            : range[0] + bin * width;
    const double rounded = are_whole ? std::round(start) : start;
    if (bin == 0 || (rounded > starts.back() && rounded <= range[2])) starts.push_back(rounded);
  }
  return starts;
}

std::vector<double> values_of(Feature feature, int nodes, std::span<const Edge> edges) {
  if (feature == Feature::degrees) return degrees_of(nodes, edges);
  std::vector<double> weights(edges.size());
  std::ranges::transform(edges, weights.begin(), &Edge::weight);
  return weights;
}

/// Gathers the observed value of every statistic and bin, and then those of the replicates.
class Checker {
 public:
  Checker(const Network& network, FeaturesToCheck features, bool with_distributions)
      : network_(network), features_(features) {
    for (int relation = 0; relation < network.relation_count(); ++relation) {
      const std::span<const Edge> edges = network.edges(relation);
      for (const auto& [name, feature, value] : statistics_of(network, relation, edges, features))
        checks_.statistics.push_back({name, feature, relation, {value}});
      for (const auto& [feature, is_wanted] : {std::pair(Feature::degrees, features.of_edges),
                                               {Feature::dispersion, features.of_weights}}) {
        if (!with_distributions || !is_wanted || edges.empty()) continue;
        DistributionCheck check{feature, relation,
                                starts_of_bins(values_of(feature, network.size(), edges))};
        for (const double share : shares_in(check, edges)) check.shares.push_back({share});
        replicated_shares_.emplace_back(check.shares.size());
        checks_.distributions.push_back(std::move(check));
      }
    }
    replicated_.resize(checks_.statistics.size());
  }

  void add(std::vector<Edge> edges) {
    if (!network_.unobserved().empty()) {
      std::erase_if(edges, [&](const Edge& edge) {
        return !network_.observes(edge.source, edge.target, edge.relation);
      });
    }
    ++checks_.replicates;
    auto next = replicated_.begin();
    for (int relation = 0; relation < network_.relation_count(); ++relation) {
      for (const NetworkStatistic& each :
           statistics_of(network_, relation, in_relation(edges, relation), features_))
        next++->push_back(each.value);
    }
    for (std::size_t i = 0; i < replicated_shares_.size(); ++i) {
      const DistributionCheck& check = checks_.distributions[i];
      const std::vector<double> shares = shares_in(check, in_relation(edges, check.relation));
      for (std::size_t bin = 0; bin < shares.size(); ++bin)
        replicated_shares_[i][bin].push_back(shares[bin]);
    }
  }

  /// Whether enough replicates lie near each observed value, on either side, to hold the band of
  /// `all` replicates near it too.
  bool rules_out_misfit(int all) const {
    const double enough = 1 + std::ceil(tail_of_band * (all - 1));
    for (std::size_t i = 0; i < replicated_.size(); ++i) {
      const FitCheck& check = checks_.statistics[i];
      double not_below = 0;
      double not_above = 0;
      for (const double value : replicated_[i]) {
        not_below += is_far_above(check.feature, check.band.observed, value) ? 0 : 1;
        not_above += is_far_above(check.feature, value, check.band.observed) ? 0 : 1;
      }
      if (std::min(not_below, not_above) < enough) return false;
    }
    return true;
  }

  FitChecks finish() && {
    for (std::size_t i = 0; i < replicated_.size(); ++i) {
      FitCheck& check = checks_.statistics[i];
      set_band(replicated_[i], check.band);
      const double observed = check.band.observed;
      const auto fewer =
          std::min(std::ranges::count_if(replicated_[i], [&](double x) { return x <= observed; }),
                   std::ranges::count_if(replicated_[i], [&](double x) { return x >= observed; }));
      check.p_value =
          std::min(2 * (static_cast<double>(fewer) + 1) / (checks_.replicates + 1), 1.0);
    }
    for (std::size_t i = 0; i < replicated_shares_.size(); ++i) {
      for (std::size_t bin = 0; bin < replicated_shares_[i].size(); ++bin)
        set_band(replicated_shares_[i][bin], checks_.distributions[i].shares[bin]);
    }
    return std::move(checks_);
  }

 private:
  static void set_band(const std::vector<double>& replicated, PredictiveBand& band) {
    const std::vector<double> ends = quantiles_of(replicated, {tail_of_band, 1 - tail_of_band});
    band = {band.observed, ends[0], ends[1]};
  }

  std::vector<double> shares_in(const DistributionCheck& check, std::span<const Edge> edges) const {
    const std::vector<double> values = values_of(check.feature, network_.size(), edges);
    const auto second = check.starts.begin() + 1;
    std::vector<double> shares(check.starts.size());
    for (const double value : values)
      ++shares[std::upper_bound(second, check.starts.end(), value) - second];
    for (double& share : shares) share /= std::max(count_of(values), 1);
    return shares;
  }

  const Network& network_;
  FeaturesToCheck features_;
  FitChecks checks_;
  std::vector<std::vector<double>> replicated_;                      ///< By statistic.
  std::vector<std::vector<std::vector<double>>> replicated_shares_;  ///< By distribution and bin.
};

}  // namespace

bool FitCheck::is_misfit() const {
  return is_far_above(feature, band.observed, band.upper) ||
         is_far_above(feature, band.lower, band.observed);
}

bool FitChecks::has_misfit() const { return std::ranges::any_of(statistics, &FitCheck::is_misfit); }

FitChecks check_fit(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
                    bool verdict_only, const Monitor& monitor) {
  const Likelihood& likelihood = likelihoods.common();
  const WiderLikelihood* const wider = as_wider(likelihood);
  const bool weighs_every_pair =
      likelihood.domain() == WeightDomain::real && (wider == nullptr || !wider->has_hurdle());
  const int count =
      replicate_count(trace, weighs_every_pair ? network.all_dyads() : count_of(network.edges()));
  Checker checker(network, {!weighs_every_pair, likelihood.domain() != WeightDomain::binary},
                  !verdict_only);
  Replicates replicates(trace, network, likelihoods, StreamKey{}.stream("checks"));
  bool is_settled = false;
  for_each_chosen_draw(trace, count, monitor, [&](int draw, const Partition& groups) {
    if (is_settled) return;
    checker.add(replicates.at(draw, groups));
    is_settled = verdict_only && checker.rules_out_misfit(count);
  });
  return is_settled ? FitChecks() : std::move(checker).finish();
}

}  // namespace pexsbm
