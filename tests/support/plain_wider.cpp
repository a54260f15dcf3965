#include "tests/support/plain_wider.hpp"

#include <boost/random/sobol.hpp>
#include <cmath>
#include <numbers>

#include "core/numeric/special.hpp"

namespace pexsbm::testing {
namespace {

struct PlainBlock {
  bool is_within = false;
  std::vector<int> pairs;  ///< Positions among the observed pairs.

  bool operator==(const PlainBlock&) const = default;
};

/// One point of the integral.
struct Point {
  std::map<std::string, double> values;
  std::array<double, 2> weights{1, 1};  ///< For the part of the edges, and that of their weights.
  std::vector<double> exposures;        ///< By pair.
  std::vector<double> amounts;          ///< Likewise; logarithms under a lognormal law.

  double of(const std::string& name, const PlainBlock& block) const {
    const auto own = values.find(name + (block.is_within ? "_within" : "_between"));
    return own != values.end() ? own->second : values.at(name);
  }
};

int part_of_name(const std::string& name, bool has_edges) {
  return has_edges && (name[0] == 'a' || name[0] == 'b' || name.starts_with("degree") ||
                       name == "propensity")
             ? 0
             : 1;
}

double quantile_of(const Hyperprior& prior, double probability) {
  if (prior.family == Hyperprior::Family::gamma)
    return gamma_quantile(prior.first, probability) / prior.second;
  const double x = prior.first + prior.second * normal_quantile(probability);
  return prior.family == Hyperprior::Family::normal ? x : std::exp(x);
}

/// z + skew sqrt(1 + z^2), standardised.
double skewed(double z, double skew) {
  static const double mean = [] {
    double sum = 0;
    for (int i = -1000; i <= 1000; ++i)
      sum += 0.01 * std::hypot(1, 0.01 * i) * std::exp(-0.00005 * i * i);
    return sum / std::sqrt(2 * std::numbers::pi);
  }();
  return (z + skew * (std::hypot(1, z) - mean)) / std::sqrt(1 + skew * skew * (2 - mean * mean));
}

class PlainWider {
 public:
  PlainWider(const LikelihoodSettings& settings, const Network& network)
      : settings_(settings), network_(network), learnt_(settings.learnt(network.mode_count())) {
    for_each_observed(network, [&](const Edge& pair) { pairs_.push_back(pair); });
  }

  bool has_edges() const { return settings_.name != "real" || settings_.weights; }
  int dimensions() const {
    return count_of(learnt_) + count_of(network_.channels()) * network_.size() + count_of(pairs_);
  }

  std::vector<PlainBlock> blocks_of(const Partition& groups) const {
    std::map<std::tuple<int, int, int>, PlainBlock> blocks;
    for (int i = 0; i < count_of(pairs_); ++i) {
      const Edge ends = network_.relations()[pairs_[i].relation].oriented(
          {groups[pairs_[i].source], groups[pairs_[i].target], 1, pairs_[i].relation});
      blocks[ends.pair()].is_within = ends.source == ends.target;
      blocks[ends.pair()].pairs.push_back(i);
    }
    std::vector<PlainBlock> list;
    list.reserve(blocks.size());
    for (const auto& [key, block] : blocks) list.push_back(block);
    return list;
  }

  Point point_at(const double* uniform) const {
    Point point;
    for (const auto& [name, value] : settings_.parameters) {
      if (std::holds_alternative<double>(value)) point.values[name] = std::get<double>(value);
    }
    for (const LearntParameter& each : learnt_) {
      double value = quantile_of(each.prior, *uniform++);
      if (value <= each.lower || value >= each.upper) {
        point.weights[part_of_name(each.name, has_edges())] = 0;
        value = each.prior.mean();
      }
      point.values[each.name] = value;
    }
    Grid<double> propensities(count_of(network_.channels()), network_.size(), 1);
    if (settings_.degrees == Degrees::corrected) {
      for (double& each : propensities.cells())
        each = std::exp(point.values["degree_spread"] *
                        skewed(normal_quantile(*uniform++), point.values["degree_skew"]));
      point.values["propensity"] = propensities[0][0];
    }
    for (const Edge& pair : pairs_) {
      const int channel = network_.first_channel(pair.relation);
      point.exposures.push_back(propensities[channel][pair.source] *
                                propensities[network_.channels()[channel].mirror][pair.target]);
      const bool is_lognormal = settings_.weights == Weights::lognormal && pair.weight != 0;
      point.amounts.push_back(is_lognormal ? log_amount(pair.weight, uniform, point) : pair.weight);
    }
    return point;
  }

  double probability_of_edges(const PlainBlock& block, const Point& point) const {
    if (!has_edges()) return 1;
    const double a = point.of("a", block);
    const double b = point.of("b", block);
    double of_zeros = 0;
    std::vector<int> edges;
    for (const int i : block.pairs)
      pairs_[i].weight == 0 ? void(of_zeros += point.exposures[i]) : edges.push_back(i);
    if (settings_.name == "counts" && !settings_.weights) {
      double count = 0;
      double exposure = of_zeros;
      double sum = a * std::log(b) - std::lgamma(a);
      for (const int i : edges) {
        count += pairs_[i].weight;
        exposure += point.exposures[i];
        sum += pairs_[i].weight * std::log(point.exposures[i]) - std::lgamma(pairs_[i].weight + 1);
      }
      return std::exp(sum + std::lgamma(a + count) - (a + count) * std::log(b + exposure));
    }
    if (settings_.degrees == Degrees::equal)
      return std::exp(log_beta(a + count_of(edges), b + of_zeros) - log_beta(a, b));
    // The mean of exp(-rate zeros) prod (1 - exp(-rate exposure)), multiplied out.
    double sum = 0;
    for (unsigned subset = 0; subset < 1U << edges.size(); ++subset) {
      double exposure = of_zeros;
      for (unsigned i = 0; i < edges.size(); ++i)
        exposure += (subset >> i & 1U) != 0 ? point.exposures[edges[i]] : 0;
      sum += (std::popcount(subset) % 2 == 0 ? 1 : -1) * std::pow(1 + exposure / b, -a);
    }
    return sum;
  }

  double density_of_weights(const PlainBlock& block, const Point& point) const {
    std::vector<double> amounts;
    for (const int i : block.pairs) {
      if (pairs_[i].weight != 0 || !has_edges()) amounts.push_back(point.amounts[i]);
    }
    if ((has_edges() && !settings_.weights) || amounts.empty()) return 1;
    const auto value = [&](const char* name) { return point.of(name, block); };
    if (settings_.weights == Weights::negative_binomial) {
      const double size = 1 / value("dispersion");
      double failures = value("kappa");
      double successes =
          1 + failures * size / ((value("mean") - 1) * std::exp(value("weight_location")));
      double sum = -log_beta(successes, failures);
      for (const double count : amounts) {
        sum += std::lgamma(size + count - 1) - std::lgamma(size) - std::lgamma(count);
        successes += size;
        failures += count - 1;
      }
      return std::exp(sum + log_beta(successes, failures));
    }
    const double scale = settings_.weights == Weights::lognormal ? 1 : value("scale");
    const double shape = has_edges() ? value("variance_shape") : value("a");
    const Parameters prior{
        {"a", has_edges() ? 1 + shape : shape},
        {"b", shape * std::pow(scale * value("dispersion"), 2)},
        {"mean", value("mean") + (has_edges() ? scale * value("weight_location") : 0)},
        {"kappa", value("kappa")}};
    return std::exp(plain_block_marginal({"real", prior}, amounts));
  }

 private:
  /// A count stands for any amount above the one before it, and takes a dimension of the integral.
  double log_amount(double weight, const double*& uniform, Point& point) const {
    if (settings_.name == "real") {
      point.weights[1] /= weight;
      return std::log(weight);
    }
    const double u = *uniform++;
    if (weight > 1) {
      point.weights[1] /= weight - u;
      return std::log(weight - u);
    }
    point.weights[1] *= 2 / (u * u);
    return 2 - 2 / u;
  }

  const LikelihoodSettings& settings_;
  const Network& network_;
  std::vector<LearntParameter> learnt_;
  std::vector<Edge> pairs_;
};

/// The integrals for one partition. The two parts of the model share no parameter.
struct Integrals {
  std::vector<int> blocks;
  std::array<double, 2> parts{};
  std::vector<double> moments;  ///< By quantity, within its part.
};

}  // namespace

PlainWiderPosterior::PlainWiderPosterior(const PriorSettings& prior,
                                         const LikelihoodSettings& edges, const Network& network,
                                         int points)
    : states(enumerate_prior(prior, network)) {
  const PlainWider model(edges, network);
  std::vector<std::pair<std::string, bool>> quantities;  // Each with whether it is positive.
  for (const LearntParameter& each : edges.learnt(network.mode_count()))
    quantities.emplace_back(each.name, each.lower >= 0);
  if (edges.degrees == Degrees::corrected) quantities.emplace_back("propensity", true);
  std::vector<PlainBlock> blocks;
  std::map<Partition, Integrals> integrals;
  for (const Configured& state : states) {
    if (integrals.contains(state.groups)) continue;
    Integrals& own = integrals[state.groups];
    own.moments.resize(quantities.size());
    for (const PlainBlock& block : model.blocks_of(state.groups)) {
      own.blocks.push_back(static_cast<int>(std::ranges::find(blocks, block) - blocks.begin()));
      if (own.blocks.back() == count_of(blocks)) blocks.push_back(block);
    }
  }
  boost::random::sobol sequence(model.dimensions());
  std::vector<double> uniforms(model.dimensions());
  std::vector<std::array<double, 2>> terms(blocks.size());
  std::vector<std::pair<int, double>> values(quantities.size());
  for (int index = 1; index < points; ++index) {
    for (double& uniform : uniforms) uniform = std::ldexp(static_cast<double>(sequence()), -64);
    const Point point = model.point_at(uniforms.data());
    for (std::size_t i = 0; i < blocks.size(); ++i)
      terms[i] = {model.probability_of_edges(blocks[i], point),
                  model.density_of_weights(blocks[i], point)};
    for (std::size_t i = 0; i < quantities.size(); ++i) {
      const auto& [name, is_positive] = quantities[i];
      values[i] = {part_of_name(name, model.has_edges()),
                   is_positive ? std::log(point.values.at(name)) : point.values.at(name)};
    }
    for (auto& [groups, own] : integrals) {
      std::array products = point.weights;
      for (const int part : {0, 1}) {
        for (const int block : own.blocks) products[part] *= terms[block][part];
        own.parts[part] += products[part] / (points - 1);
      }
      for (std::size_t i = 0; i < values.size(); ++i)
        own.moments[i] += products[values[i].first] * values[i].second / (points - 1);
    }
  }
  for (Configured& state : states) {
    const Integrals& own = integrals.at(state.groups);
    evidence += state.probability *= own.parts[0] * own.parts[1];
  }
  for (Configured& state : states) {
    const Integrals& own = integrals.at(state.groups);
    state.probability /= evidence;
    for (std::size_t i = 0; i < quantities.size(); ++i)
      means[quantities[i].first] += state.probability * own.moments[i] / own.parts[values[i].first];
  }
}

std::vector<LikelihoodSettings> every_wider_likelihood() {
  using enum BlockPrior;
  using enum Degrees;
  const Value gamma = parse_value("gamma:3,3");
  std::vector<LikelihoodSettings> all{
      {"binary", {{"b", gamma}}, learnt},
      {"binary", {{"a", 1.0}, {"b", 0.4}}, fixed, corrected},
      {"binary", {{"a", gamma}, {"b", gamma}}, learnt, corrected},
      {"counts", {{"a", 1.5}, {"b", gamma}}, learnt},
      {"counts", {{"a", 0.7}, {"b", gamma}}, fixed, corrected},
      {"real", {{"a", 2.0}, {"mean", 0.3}, {"scale", 1.5}}, learnt},
      {"counts", {{"mean", 2.5}}, fixed, equal, Weights::negative_binomial},
      {"counts", {{"b", gamma}, {"mean", 2.0}}, learnt, corrected, Weights::negative_binomial},
      {"counts", {{"mean", 0.5}}, fixed, equal, Weights::lognormal},
      {"real", {{"b", gamma}, {"mean", 0.2}}, learnt, corrected, Weights::lognormal},
      {"real",
       {{"b", gamma}, {"mean", 0.5}, {"scale", 2.0}},
       learnt,
       equal,
       Weights::sparse_normal}};
  for (LikelihoodSettings& each : all) each = each.completed();
  return all;
}

std::string describe(const LikelihoodSettings& edges) {
  return edges.name + (edges.weights ? " " + name_of(*edges.weights) : "") +
         (edges.block_prior == BlockPrior::learnt ? " learnt" : "") +
         (edges.degrees == Degrees::corrected ? " corrected" : "");
}

Dataset random_wider_dataset(const Shape& shape, const std::vector<int>& layers,
                             const LikelihoodSettings& edges, Random& random) {
  Dataset data = random_dataset(shape, layers, {edges.weights ? "binary" : edges.name, {}}, random);
  for (Edge& edge : data.edges) {
    if (!edges.weights) continue;
    const double amount = std::exp((edge.source + edge.target) % 2 + 0.7 * random.normal());
    edge.weight = edges.name == "counts"                    ? std::ceil(amount)
                  : edges.weights == Weights::sparse_normal ? amount - 1.5
                                                            : amount;
  }
  return data;
}

}  // namespace pexsbm::testing
