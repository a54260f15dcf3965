#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/likelihood/beta_tables.hpp"
#include "core/likelihood/block_sums.hpp"
#include "core/model/parameters.hpp"
#include "core/network/network.hpp"
#include "core/network/partition.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// The sums over a block's edges, on a likelihood's own scale. Each member is rounded to a multiple
/// of a power of two, so that sums and differences are exact in any order. The `_rest` members hold
/// the rounding errors, on a finer grid.
struct SufficientStats {
  double sum = 0;
  double squares = 0;
  double sum_rest = 0;
  double squares_rest = 0;

  SufficientStats& operator+=(const SufficientStats& other) { return *this = *this + other; }
  SufficientStats& operator-=(const SufficientStats& other) { return *this = *this - other; }
  SufficientStats operator+(const SufficientStats& other) const {
    return {sum + other.sum, squares + other.squares, sum_rest + other.sum_rest,
            squares_rest + other.squares_rest};
  }
  SufficientStats operator-(const SufficientStats& other) const {
    return {sum - other.sum, squares - other.squares, sum_rest - other.sum_rest,
            squares_rest - other.squares_rest};
  }
  bool operator==(const SufficientStats&) const = default;
};

/// What some pairs of nodes add to a block. Pairs of weight 0 add nothing.
struct PairSums {
  SufficientStats stats = {};
  int edges = 0;
  int unobserved = 0;

  PairSums operator+(const PairSums& other) const {
    return {stats + other.stats, edges + other.edges, unobserved + other.unobserved};
  }
  PairSums operator-(const PairSums& other) const {
    return {stats - other.stats, edges - other.edges, unobserved - other.unobserved};
  }
  PairSums& operator+=(const PairSums& other) { return *this = *this + other; }
};

/// The observed dyads of one relation from one group to another, or inside one.
struct Block {
  double dyads = 0;
  SufficientStats stats;
  int relation = 0;
  int edges = 0;
  BlockClass kind = BlockClass::between;

  /// From its `pairs`, observed or not.
  static Block of(Dyads pairs, const PairSums& sums, int relation, BlockClass kind) {
    return {static_cast<double>(pairs - sums.unobserved), sums.stats, relation, sums.edges, kind};
  }
  bool operator==(const Block&) const = default;
};

/// The density p(y | psi) of one dyad, as psi varies over its block's posterior.
struct DyadMoments {
  double log_mean = 0;
  double mean_log = 0;
  double variance_log = 0;
  double log_left_out = 0;  ///< log p(y | all other dyads). Only averages over draws set it.

  /// What the dyad adds to the WAIC, and to the leave-one-out score.
  double waic() const { return -2 * (log_mean - variance_log); }
  double loo() const { return -2 * log_left_out; }
};

/// A draw of the law of a block's weights. Only normal ones have an `sd`.
struct BlockMean {
  double mean = 0;
  double sd = 0;
};

struct PairPrediction {
  double probability = 0;  ///< Of a weight above 0.
  double mean = 0;

  void add(double share, const PairPrediction& term) {
    probability += share * term.probability;
    mean += share * term.mean;
  }
};

/// A parameter of the likelihood that has a hyperprior. It stays between its bounds.
struct LearntParameter {
  std::string name;
  Hyperprior prior;
  double lower = 0;
  double upper = 0;
  bool is_of_blocks = true;  ///< Whether `Likelihood::log_marginal` depends on it.

  /// One step of slice sampling, on the log scale if the parameter is positive. `width` is on that
  /// scale too. `log_likelihood` is called with values between the bounds only.
  double resample(double current, double width, const std::function<double(double)>& log_likelihood,
                  Random& random) const;
};

/// In the order of `declared`.
std::vector<LearntParameter> learnt_among(const std::vector<Parameter>& declared,
                                          const Parameters& values);

/// What a block's posterior says of one more dyad. The paper's models have these in closed form.
class ClosedForms {
 public:
  /// The part of an edge's log density that `Likelihood::log_marginal` leaves out.
  virtual double log_constant(double weight) const = 0;
  virtual DyadMoments moments(const Block& block, double weight) const = 0;
  /// The `log_mean` of those alone.
  virtual double log_predictive(const Block& block, double weight) const = 0;
  virtual BlockMean draw(const Block& block, Random& random) const = 0;
  /// The posterior mean weight.
  virtual double mean(const Block& block) const = 0;
  /// Of the posterior of the mean weight.
  virtual double quantile(const Block& block, double probability) const = 0;
  /// The probability of a weight above 0.
  virtual double probability(const Block& block) const = 0;
  /// Null unless the edges are binary and the blocks' probabilities have a beta prior.
  virtual const BetaTables* beta_tables() const = 0;

 protected:
  ~ClosedForms() = default;
};

/// A model of edge weights, bound to one network. Immutable, so chains share it. This is the form
/// that searches, summaries and predictions use; the sweep uses the concrete model.
class Likelihood {
 public:
  explicit Likelihood(std::vector<LearntParameter> learnt) : learnt_(std::move(learnt)) {}
  Likelihood(const Likelihood&) = delete;
  Likelihood& operator=(const Likelihood&) = delete;
  virtual ~Likelihood() = default;

  virtual WeightDomain domain() const = 0;
  /// What one dyad of this weight adds to a block.
  virtual SufficientStats stats(double weight, int relation) const = 0;
  PairSums sums(double weight, int relation) const {
    return {stats(weight, relation), weight != 0 ? 1 : 0};
  }
  /// With the block's parameter integrated out, less terms that no partition changes. 0 when empty.
  virtual double log_marginal(const Block& block) const = 0;
  virtual bool corrects_degrees() const { return false; }
  /// With degree correction, the term of a group in one channel. `ends` sums its nodes' edges.
  virtual double log_marginal_of_group(double /*size*/, const PairSums& /*ends*/) const {
    return 0;
  }
  /// Null for a WiderLikelihood, whose summaries come from draws of its parameters.
  virtual const ClosedForms* closed_forms() const = 0;

  /// All relations share them. They start at their hyperpriors' means.
  const std::vector<LearntParameter>& learnt() const { return learnt_; }
  /// A copy with these learnt values. It has tiny tables, so it is quick to make and slow to use.
  std::unique_ptr<Likelihood> at(std::span<const double> values) const {
    return with_learnt(values, LogRisingTable::least_size);
  }
  /// The same with larger tables, which cost a fraction of one sweep over so many nodes.
  std::unique_ptr<Likelihood> tabled_at(std::span<const double> values, int nodes) const;

 private:
  virtual std::unique_ptr<Likelihood> with_learnt(std::span<const double> values,
                                                  int table_size) const = 0;

  std::vector<LearntParameter> learnt_;
};

struct LikelihoodKind {
  std::string name;
  WeightDomain domain = WeightDomain::binary;
  std::vector<Parameter> parameters;
  std::unique_ptr<Likelihood> (*make)(const Parameters&, const Network&) = nullptr;
};

const std::vector<LikelihoodKind>& likelihood_kinds();

/// The name of the first likelihood registered for `domain`.
const std::string& edges_named_for(WeightDomain domain);

enum class BlockPrior { fixed, learnt };
enum class Degrees { equal, corrected };
/// The first two are the paper's. The others have a hurdle: only an edge has a weight.
enum class Weights { poisson, normal, negative_binomial, lognormal, sparse_normal };

std::string name_of(Weights law);
constexpr WeightDomain usual_domain(Weights law) {
  return law == Weights::poisson || law == Weights::negative_binomial ? WeightDomain::counts
                                                                      : WeightDomain::real;
}

constexpr bool takes(Weights law, WeightDomain domain) {
  return domain == usual_domain(law) ||
         (law == Weights::lognormal && domain == WeightDomain::counts);
}

/// A registered likelihood with its settings.
struct LikelihoodSettings {
  std::string name = "binary";
  Parameters parameters;
  BlockPrior block_prior = BlockPrior::fixed;
  Degrees degrees = Degrees::equal;
  std::optional<Weights> weights = {};  ///< Once completed, it is set only for a law with a hurdle.

  template <class Self, class Visit>
  static void for_each_option(Self& self, const Visit& visit) {
    visit("block_prior", self.block_prior);
    visit("degrees", self.degrees);
    visit("weights", self.weights);
  }

  const LikelihoodKind& kind() const;
  /// Fills in the defaults. Throws InputError, as for a combination that has no meaning.
  LikelihoodSettings completed() const;
  /// These two are for completed settings.
  bool is_paper() const {
    return block_prior == BlockPrior::fixed && degrees == Degrees::equal && !weights;
  }
  std::vector<Parameter> declared() const;

  std::vector<LearntParameter> learnt(int mode_count = 1) const;
  /// These two throw InputError for a weight that the likelihood does not accept.
  void check(const std::vector<Edge>& edges) const;
  std::unique_ptr<Likelihood> make(const Network& network) const;
  bool operator==(const LikelihoodSettings&) const = default;
};

/// Throws InputError for the first weight outside `domain`.
void check_weights(const std::vector<Edge>& edges, WeightDomain domain);

/// The block from group h along a channel to group k.
inline Block block_of(const BlockSums<PairSums>& sums, int channel, int h, int k) {
  const int keeper = sums.keeper(channel, h, k);
  return Block::of(sums.pairs(keeper, h, k), sums.row(keeper, h)[k],
                   sums.layout().channel(keeper).relation, class_of(h, k));
}

/// The sums of the relations in `layout`.
BlockSums<PairSums> sum_blocks(const Network& network, const Likelihood& likelihood,
                               const Partition& partition, const NetworkLayout& layout);

/// The blocks of one relation, from the row's group to the column's.
Grid<Block> count_blocks(const Network& network, const Likelihood& likelihood,
                         const Partition& partition, int relation = 0);

/// Every block that has an observed pair, once.
std::vector<Block> list_blocks(const Network& network, const Likelihood& likelihood,
                               const Partition& partition);

/// The mode of each group of a partition in which none spans both.
std::vector<int> modes_of_groups(const Network& network, const Partition& partition);

/// log p(Y | z), from scratch.
double log_likelihood(const Network& network, const Likelihood& likelihood,
                      const Partition& partition);

/// The log predictive of one of the block's own dyads, given the others. It needs closed forms.
double log_left_out(const Likelihood& likelihood, Block block, double weight);

/// The sum of every edge's `log_constant`.
double log_constant(const Network& network, const Likelihood& likelihood);

}  // namespace pexsbm
