#include "core/sampler/wider/propensities.hpp"

#include <cmath>
#include <numeric>

#include "core/numeric/vector_loops.hpp"
#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

/// A uniform step that suits a normal target of this precision.
double step_for(double precision, Random& random) {
  return tuning::widest_walk * (2 * random.uniform() - 1) / std::sqrt(precision);
}

}  // namespace

void find_mean_degrees(const WiderSbm& sbm, std::vector<double>& means) {
  means.resize(sbm.channels());
  const int nodes = sbm.network().size();
  for (int channel = 0; channel < sbm.channels(); ++channel) {
    const double* const degrees = sbm.degrees()[channel];
    means[channel] =
        sbm.power() * sum_in_vectors(nodes, [=](std::ptrdiff_t i) { return degrees[i]; }) / nodes;
  }
}

void PropensityUpdate::operator()(const Partition& group_of, int turn, bool learns,
                                  Random& random) {
  group_of_ = &group_of;
  for (Grid<double>* scratch : {&logs_, &proposed_, &gains_}) {
    if (scratch->empty()) scratch->assign(sbm_.channels(), sbm_.network().size());
  }
  list_members();
  find_mean_degrees(sbm_, mean_degrees_);
  sum_masses(sbm_.propensities());
  for (int channel = 0; channel < sbm_.channels(); ++channel) {
    turn % tuning::sweeps_between_gamma_proposals == 0 ? propose_from_gamma(channel, random)
                                                       : walk(channel, random);
  }
  for (int channel = 0; channel < sbm_.channels(); ++channel) rescale_groups(channel, random);
  if (!learns) return;
  // The spread and the skew are the last learnt values. Each is drawn given the propensities, which
  // mixes where the degrees say much, and moved with them, which mixes where they say little (Yu
  // and Meng, 2011).
  const int index = count_of(sbm_.learnt_values()) - 2 + turn % 2;
  resample_law(index, random);
  move_law_with_propensities(index, random);
}

void PropensityUpdate::list_members() {
  starts_.assign(blocks_.groups() + 2, 0);
  members_.resize(group_of_->size());
  for (const int group : *group_of_) ++starts_[group + 2];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int node = 0; node < count_of(members_); ++node)
    members_[starts_[(*group_of_)[node] + 1]++] = node;
}

void PropensityUpdate::sum_masses(const Grid<double>& propensities) {
  masses_.assign(sbm_.channels(), blocks_.groups());
  for (int channel = 0; channel < sbm_.channels(); ++channel) {
    for (int h = 0; h < blocks_.groups(); ++h) {
      double mass = 0;
      for (int i = starts_[h]; i < starts_[h + 1]; ++i) mass += propensities[channel][members_[i]];
      masses_[channel][h] = mass;
    }
  }
}

void PropensityUpdate::for_each_node(int channel, const auto& update) {
  const int mirror = sbm_.channel(channel).mirror;
  const double* const own = sbm_.propensities()[channel];
  const double* const far = sbm_.propensities()[mirror];
  const Adjacency& unobserved = sbm_.network().unobserved_by_node();
  const bool has_unobserved = !sbm_.network().unobserved().empty();
  for (int h = 0; h < blocks_.groups(); ++h) {
    const BlockParameters* const row = blocks_.row(channel, h);
    double outside = 0;
    for (int k = 0; k < blocks_.groups(); ++k)
      outside += k == h ? 0 : row[k].rate * masses_[mirror][k];
    for (int i = starts_[h]; i < starts_[h + 1]; ++i) {
      const int node = members_[i];
      double expected = outside + row[h].rate * (masses_[mirror][h] - far[node]);
      if (has_unobserved) {
        for (const int end : unobserved.ends(node, channel))
          expected -= row[(*group_of_)[end]].rate * far[end];
      }
      const double before = own[node];
      update(node, sbm_.power() * std::max(expected, 0.0));
      masses_[channel][h] += own[node] - before;
    }
  }
}

void PropensityUpdate::walk(int channel, Random& random) {
  const int nodes = sbm_.network().size();
  double* const logs = logs_[0];
  double* const proposed = proposed_[0];
  double* const gains = gains_[0];
  for (int node = 0; node < nodes; ++node) {
    logs[node] = random.uniform();
    gains[node] = random.uniform();
  }
  // All of the ratio but the term in R, less the log of a uniform variate.
  const double precision = 1 / std::pow(sbm_.hyperparameters()(HyperRole::spread), 2);
  const double* const current = sbm_.log_propensities()[channel];
  for_each_in_vectors(
      nodes, [=, law = sbm_.hyperparameters().propensity_law(), power = sbm_.power(),
              degrees = sbm_.degrees()[channel]](std::ptrdiff_t i) {
        const double degree = power * degrees[i];
        const double step = tuning::widest_walk * (2 * logs[i] - 1) / std::sqrt(precision + degree);
        proposed[i] = inline_exp(logs[i] = current[i] + step);
        gains[i] = law.log_density(logs[i]) - law.log_density(current[i]) + degree * step -
                   inline_log(gains[i]);
      });
  const double* const own = sbm_.propensities()[channel];
  for_each_node(channel, [&](int node, double expected) {
    if (gains[node] > expected * (proposed[node] - own[node]))
      sbm_.set_propensity(channel, node, logs[node], proposed[node]);
  });
}

// An independence proposal, which can reach a far value in one step.
void PropensityUpdate::propose_from_gamma(int channel, Random& random) {
  const PropensityLaw law = sbm_.hyperparameters().propensity_law();
  for_each_node(channel, [&](int node, double expected) {
    const double degree = sbm_.power() * sbm_.degrees()[channel][node];
    const GammaApproximation gamma(sbm_.hyperparameters()(HyperRole::spread), degree,
                                   mean_degrees_[channel]);
    const double x = std::log(draw_gamma(gamma.shape + degree, random) / (gamma.rate + expected));
    const double propensity = inline_exp(x);
    const double gain = gamma.log_weight(law, x, propensity) -
                        gamma.log_weight(law, sbm_.log_propensities()[channel][node],
                                         sbm_.propensities()[channel][node]);
    if (gain > -draw_exponential(random)) sbm_.set_propensity(channel, node, x, propensity);
  });
}

// Multiplies a group's propensities by a factor and divides its blocks' rates by it, which changes
// only the priors. Moves of single nodes would take as many sweeps for that as a node has edges.
void PropensityUpdate::rescale_groups(int channel, Random& random) {
  const int groups = blocks_.groups();
  const int nodes = sbm_.network().size();
  const double precision = 1 / std::pow(sbm_.hyperparameters()(HyperRole::spread), 2);
  double* const logs = logs_[0];
  double* const gains = gains_[0];
  shifts_.resize(groups);
  for (int h = 0; h < groups; ++h) {
    shifts_[h] = step_for(
        (starts_[h + 1] - starts_[h]) * precision + sbm_.model(channel).a * groups, random);
  }
  const double* const current = sbm_.log_propensities()[channel];
  for (int node = 0; node < nodes; ++node) logs[node] = current[node] + shifts_[(*group_of_)[node]];
  for_each_in_vectors(nodes, [=, law = sbm_.hyperparameters().propensity_law(),
                              proposed = proposed_[0]](std::ptrdiff_t i) {
    gains[i] = law.log_density(logs[i]) - law.log_density(current[i]);
    proposed[i] = inline_exp(logs[i]);
  });
  const BlockLaw& between = sbm_.law(channel, BlockClass::between);
  const BlockLaw& within = sbm_.law(channel, BlockClass::within);
  const double inner_ends = sbm_.channel(channel).mirror == channel ? 2 : 1;
  for (int h = 0; h < groups; ++h) {
    const BlockParameters* const row = blocks_.row(channel, h);
    const double factor = std::exp(-shifts_[h]);
    const double inner_factor = inner_ends == 2 ? factor * factor : factor;
    double gain = 0;
    for (int i = starts_[h]; i < starts_[h + 1]; ++i) gain += gains[members_[i]];
    for (int k = 0; k < groups; ++k) {
      if (row[k].rate == 0) continue;
      gain -= k == h
                  ? within.a * inner_ends * shifts_[h] + within.b * row[k].rate * (inner_factor - 1)
                  : between.a * shifts_[h] + between.b * row[k].rate * (factor - 1);
    }
    if (!(gain > -draw_exponential(random))) continue;
    for (int i = starts_[h]; i < starts_[h + 1]; ++i)
      sbm_.set_propensity(channel, members_[i], logs[members_[i]], proposed_[0][members_[i]]);
    for (int k = 0; k < groups; ++k)
      blocks_.set_rate(sbm_, channel, h, k, row[k].rate * (k == h ? inner_factor : factor));
  }
}

void PropensityUpdate::resample_law(int index, Random& random) {
  const WiderLikelihood& likelihood = sbm_.likelihood();
  const std::span<const double> logs = sbm_.log_propensities().cells();
  std::vector<double> values = sbm_.learnt_values();
  const auto log_likelihood = [&](double value) {
    values[index] = value;
    return sum_in_vectors(std::ssize(logs),
                          [law = likelihood.hyperparameters(values).propensity_law(),
                           x = logs.data()](std::ptrdiff_t i) { return law.log_density(x[i]); });
  };
  values[index] = likelihood.learnt()[index].resample(
      values[index], 4 / std::sqrt(count_of(logs) + 1), log_likelihood, random);
  sbm_.set_learnt_values(values);
}

double PropensityUpdate::expected_count(const Grid<double>& propensities) {
  sum_masses(propensities);
  double twice = 0;
  for (int channel = 0; channel < sbm_.channels(); ++channel) {
    const int mirror = sbm_.channel(channel).mirror;
    for (int h = 0; h < blocks_.groups(); ++h) {
      const BlockParameters* const row = blocks_.row(channel, h);
      double of_a_member = 0;
      for (int k = 0; k < blocks_.groups(); ++k) of_a_member += row[k].rate * masses_[mirror][k];
      double with_itself = 0;
      for (int i = starts_[h]; i < starts_[h + 1]; ++i)
        with_itself += propensities[channel][members_[i]] * propensities[mirror][members_[i]];
      twice += masses_[channel][h] * of_a_member - row[h].rate * with_itself;
    }
  }
  double unobserved = 0;
  for (const Edge& pair : sbm_.network().unobserved()) {
    const int channel = sbm_.network().first_channel(pair.relation);
    unobserved += blocks_.row(channel, (*group_of_)[pair.source])[(*group_of_)[pair.target]].rate *
                  propensities[channel][pair.source] *
                  propensities[sbm_.channel(channel).mirror][pair.target];
  }
  return twice / 2 - unobserved;
}

// Each propensity keeps its quantile, so its prior does not enter the ratio.
void PropensityUpdate::move_law_with_propensities(int index, Random& random) {
  const WiderLikelihood& likelihood = sbm_.likelihood();
  const LearntParameter& parameter = likelihood.learnt()[index];
  const double spread = sbm_.hyperparameters()(HyperRole::spread);
  const double ends =
      std::accumulate(mean_degrees_.begin(), mean_degrees_.end(), 0.0) * sbm_.network().size();
  std::vector<double> values = sbm_.learnt_values();
  const double before = values[index];
  values[index] +=
      step_for(likelihood.roles()[index].role == HyperRole::spread ? 16 + ends
                                                                   : 9 + ends * spread * spread / 6,
               random);
  if (!(values[index] > parameter.lower && values[index] < parameter.upper)) return;
  const std::ptrdiff_t cells = std::ssize(logs_.cells());
  const double of_edges =
      sum_in_vectors(cells, [from = sbm_.hyperparameters().propensity_law(),
                             to = likelihood.hyperparameters(values).propensity_law(),
                             current = sbm_.log_propensities()[0], degrees = sbm_.degrees()[0],
                             logs = logs_[0], proposed = proposed_[0]](std::ptrdiff_t i) {
        proposed[i] = inline_exp(logs[i] = to.from_normal(from.to_normal(current[i])));
        return degrees[i] * (logs[i] - current[i]);
      });
  const double expected = expected_count(sbm_.propensities());
  const double gain = sbm_.power() * (of_edges + expected - expected_count(proposed_)) +
                      parameter.prior.log_density(values[index]) -
                      parameter.prior.log_density(before);
  if (!(gain > -draw_exponential(random))) return;
  sbm_.set_learnt_values(values);
  sbm_.set_log_propensities(logs_.cells());
}

}  // namespace pexsbm
