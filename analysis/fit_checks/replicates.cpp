#include "analysis/fit_checks/replicates.hpp"

#include <algorithm>
#include <cmath>

#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

/// A block of one of the paper's models, with the two members of a PairLaw that are needed here.
struct PlainPairLaw {
  WeightDomain domain;
  BlockMean block;

  double hazard() const {
    if (domain == WeightDomain::real) return infinity;
    return domain == WeightDomain::binary ? -std::log1p(-block.mean) : block.mean;
  }
  double draw_edge(double /*exposure*/, Random& random) const {
    if (domain == WeightDomain::real) return block.mean + block.sd * random.normal();
    return domain == WeightDomain::binary ? 1 : draw_positive_count(block.mean, random);
  }
};

/// A pair has an edge with probability 1 - exp(-hazard d_u d_v). So the edges are the pairs on
/// which a Poisson process has an event, and exponential gaps lead from one to the next.
class EdgeDrawer {
 public:
  /// The propensities are those of a source and of a target.
  EdgeDrawer(const Network& network, int relation, const Partition& groups,
             std::span<const double> sent, std::span<const double> received, Random& random)
      : network_(network),
        relation_(relation),
        is_directed_(network.relations()[relation].is_directed),
        sent_(sent),
        received_(received),
        members_(group_members(groups)),
        random_(random),
        gap_(draw_exponential(random)) {
    for (const std::vector<int>& group : members_) {
      std::vector<double>& sums = masses_before_.emplace_back(1, 0.0);
      for (const int node : group) sums.push_back(sums.back() + received[node]);
    }
  }

  /// `law_of(h, k)` is called once for each block.
  void add_edges(const auto& law_of, std::vector<Edge>& edges) {
    for (int h = 0; h < count_of(members_); ++h) {
      for (int k = is_directed_ ? 0 : h; k < count_of(members_); ++k) {
        if (network_.mode_count() == 2 &&
            network_.mode_of(members_[h][0]) == network_.mode_of(members_[k][0]))
          continue;
        add_block(h, k, law_of(h, k), edges);
      }
    }
  }

 private:
  void add_block(int h, int k, const auto& law, std::vector<Edge>& edges) {
    const std::vector<double>& before = masses_before_[k];
    const double hazard = law.hazard();
    for (int row = 0; row < count_of(members_[h]); ++row) {
      const int source = members_[h][row];
      const double rate = hazard * sent_[source];
      for (int next = h == k && !is_directed_ ? row + 1 : 0; next < count_of(members_[k]); ++next) {
        if (const double rest = rate * (before.back() - before[next]); gap_ >= rest) {
          gap_ -= rest;
          break;
        }
        const double event = before[next] + gap_ / rate;
        if (event >= before[next + 1]) {
          next = static_cast<int>(
                     std::upper_bound(before.begin() + next + 1, before.end() - 1, event) -
                     before.begin()) -
                 1;
        }
        gap_ = draw_exponential(random_);
        const int target = members_[k][next];
        if (target == source) continue;
        const double weight = law.draw_edge(sent_[source] * received_[target], random_);
        edges.push_back(
            network_.relations()[relation_].oriented({source, target, weight, relation_}));
      }
    }
  }

  const Network& network_;
  int relation_;
  bool is_directed_;
  std::span<const double> sent_;
  std::span<const double> received_;
  std::vector<std::vector<int>> members_;
  std::vector<std::vector<double>> masses_before_;  ///< By group: of its first 0, 1, ... members.
  Random& random_;
  double gap_;  ///< The hazard that is left until the next event.
};

}  // namespace

Replicates::Replicates(const Trace& trace, const Network& network,
                       const DrawLikelihoods& likelihoods, Random random)
    : network_(network), likelihoods_(likelihoods), random_(random) {
  if (likelihoods.common().closed_forms() == nullptr)
    parameters_.emplace(trace, network, likelihoods, Random(random_()));
}

std::vector<Edge> Replicates::at(int draw, const Partition& groups) {
  std::vector<Edge> edges;
  edges.reserve(network_.edges().size() * 5 / 4);
  if (parameters_) {
    const ConditionalChain& chain = parameters_->at(draw, groups);
    const Grid<double>& propensities = chain.sbm().propensities();
    for (int relation = 0; relation < network_.relation_count(); ++relation) {
      const int channel = network_.first_channel(relation);
      EdgeDrawer(network_, relation, groups, propensities.row(channel),
                 propensities.row(network_.channels()[channel].mirror), random_)
          .add_edges([&](int h, int k) { return chain.law(channel, h, k); }, edges);
    }
    return edges;
  }
  const std::unique_ptr<Likelihood> own = likelihoods_.vary() ? likelihoods_.of(draw) : nullptr;
  const Likelihood& likelihood = own ? *own : likelihoods_.common();
  const std::vector<double> ones(network_.size(), 1);
  for (int relation = 0; relation < network_.relation_count(); ++relation) {
    const Grid<Block> blocks = count_blocks(network_, likelihood, groups, relation);
    const auto law_of = [&](int h, int k) {
      return PlainPairLaw{likelihood.domain(),
                          likelihood.closed_forms()->draw(blocks[h][k], random_)};
    };
    EdgeDrawer(network_, relation, groups, ones, ones, random_).add_edges(law_of, edges);
  }
  return edges;
}

}  // namespace pexsbm
