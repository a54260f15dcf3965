#include "analysis/report/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "analysis/scores/paired_scores.hpp"
#include "analysis/tables/caveats.hpp"
#include "core/support/errors.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

[[noreturn]] void refuse_pair(const NamedFit& first, const NamedFit& other,
                              const std::string& reason) {
  throw InputError(fmt::format("{} and {} cannot be compared: {}", first.name, other.name, reason));
}

/// For each node of `first`, its position in `other`, which may list the same nodes in another
/// order.
std::vector<int> positions_in(const NamedFit& other, const NamedFit& first) {
  std::map<std::string, int> by_name;
  for (const std::string& name : distinct_names(other.fit.data().nodes))
    by_name.emplace(name, count_of(by_name));
  if (count_of(by_name) != first.fit.network().size()) {
    refuse_pair(first, other,
                fmt::format("one has {} nodes and the other {}", first.fit.network().size(),
                            by_name.size()));
  }
  std::vector<int> positions;
  for (const std::string& name : distinct_names(first.fit.data().nodes)) {
    if (!by_name.contains(name))
      refuse_pair(first, other, fmt::format("only the first has a node '{}'", name));
    positions.push_back(by_name.at(name));
  }
  return positions;
}

bool is_normal(const Fit& fit) {
  return fit.likelihood()->domain() == WeightDomain::real && !fit.settings().edges->weights;
}

/// A score is the probability of the data, so it compares only between fits of the same data.
void check_comparable(const NamedFit& first, const NamedFit& other,
                      const std::vector<int>& positions) {
  const Dataset& ours = first.fit.data();
  const Dataset theirs = select_nodes(other.fit.data(), positions);
  const auto refuse_if = [&](bool differs, const std::string& reason) {
    if (differs) refuse_pair(first, other, reason);
  };
  refuse_if(ours.kind() != theirs.kind(),
            fmt::format("one network is {} and the other {}", name_of(ours.kind()),
                        name_of(theirs.kind())));
  refuse_if(ours.structure.relations != theirs.structure.relations ||
                ours.nodes.modes != theirs.nodes.modes,
            "their relations or their nodes' modes differ");
  refuse_if(ours.structure.unobserved != theirs.structure.unobserved,
            "they observed different pairs. With " + option("hide") +
                ", give both the same share and seed");
  const std::string& our_edges = first.fit.settings().edges->name;
  const std::string& their_edges = other.fit.settings().edges->name;
  const auto in_words = [](const std::string& edges) {
    return edges == "binary" ? "binary edges" : edges == "real" ? "real weights" : edges;
  };
  refuse_if(ours.edges != theirs.edges,
            our_edges == their_edges
                ? "their networks have different edges or weights"
                : fmt::format("one was fitted to {} and the other to {}, which are different data",
                              in_words(our_edges), in_words(their_edges)));
  refuse_if((our_edges == "real") != (their_edges == "real"),
            "real weights have a density, and counts or binary edges a probability");
  refuse_if(is_normal(first.fit) != is_normal(other.fit) && has_many_ties(first.fit.network()),
            "many weights are 0 or tied, and the normal law gives those a density where the other "
            "law gives a probability");
}

struct ScoredFit {
  const NamedFit* named;
  PredictiveScores scores;
  Reliability reliability;
  std::vector<DyadMoments> moments;  ///< Of the common pairs.
};

ScoredFit score_fit(const NamedFit& named, const CommonPairs& common,
                    const std::vector<int>& positions, bool edges_only, int threads,
                    const Monitor& monitor) {
  const Fit& fit = named.fit;
  std::vector<Edge> pairs;
  pairs.reserve(common.pairs().size());
  for (const auto& [source, target, weight, relation] : common.pairs())
    pairs.push_back(fit.network().relations()[relation].oriented(
        {positions[source], positions[target], weight, relation}));
  ScoredFit scored{&named,
                   {},
                   {},
                   score_pairs(fit.trace(), fit.network(), *fit.likelihoods(), pairs,
                               common.are_all(), threads, monitor)};
  if (common.are_all() || edges_only) {
    for (std::size_t i = 0; i < pairs.size(); ++i)
      scored.scores.add(pairs[i], 1, scored.moments[i]);
  } else {
    scored.scores =
        predictive_scores(fit.trace(), fit.network(), *fit.likelihoods(), threads, monitor.part(0));
  }
  scored.reliability = reliability_of(scored.scores, fit.trace(), fit.network(), *fit.likelihoods(),
                                      monitor.part(0));
  return scored;
}

/// Each sentence starts with a space.
std::string caveats_of(const Measures& measures, const Reliability& of_scores) {
  const std::string reliability = reliability_text(of_scores);
  return std::string(measures[Measure::converged] == 0 ? " Its checks of convergence fail." : "") +
         (measures[Measure::misfit] == 1 ? " Its model misses a feature of the network." : "") +
         (reliability.empty() ? "" : " " + reliability);
}

std::string verdict_on(const ScoredFit& best, const ScoredFit& second, double error) {
  const double gap = second.scores.loo - best.scores.loo;
  const std::string figures = fmt::format("by {:.1f}, with a standard error of {:.1f}", gap, error);
  if (gap > 2 * error) {
    return fmt::format("{} predicts left-out pairs best. Its loo is lower than that of {} {}.",
                       best.named->label, second.named->label, figures);
  }
  return fmt::format(
      "{} and {} predict left-out pairs about equally well. The loo of the first is lower {}.",
      best.named->label, second.named->label, figures);
}

/// The fits come best first.
Report report_on(const std::vector<ScoredFit>& ranking, const CommonPairs& common, double dyads) {
  const ScoredFit& best = ranking.front();
  const auto error_of = [&](const ScoredFit& each, double (DyadMoments::*score)() const) {
    if (&each == &best) return 0.0;
    return std::hypot(
        common.spread_of_difference(terms_of(each.moments, score), terms_of(best.moments, score)),
        each.scores.sampling_error, best.scores.sampling_error);
  };
  Report report{"Comparison of fits",
                verdict_on(best, ranking[1], error_of(ranking[1], &DyadMoments::loo))};
  Table table{
      "Fits by their leave-one-pair-out score",
      {"fit", "model", "groups", "loo", "difference", "standard error"},
      {},
      "Lower is better. The standard error is that of the difference from the best, over pairs; a "
      "difference under two of them is weak evidence.",
      {0, 1}};
  std::vector<Row> rows;
  for (const ScoredFit& each : ranking) {
    const auto& [name, fit, measures, label] = *each.named;
    const std::string model = Widening::of(*fit.settings().edges).name();
    const double gap = each.scores.loo - best.scores.loo;
    const double error = error_of(each, &DyadMoments::loo);
    table.rows.push_back({label, model, fixed(measures[Measure::groups], 0),
                          fixed(each.scores.loo, 1), fixed(gap, 1), fixed(error, 1)});
    rows.push_back({name, model, measures[Measure::groups], each.scores.loo,
                    each.scores.loo_error(dyads), gap, error, each.scores.waic,
                    each.scores.waic - best.scores.waic, error_of(each, &DyadMoments::waic),
                    as_note(caveats_of(measures, each.reliability))});
    // The table does not show the WAIC.
    const std::string caveats = caveats_of(measures, {.of_loo = each.reliability.of_loo});
    if (!caveats.empty()) table.note += fmt::format(" {}:{}", label, caveats);
    if (measures[Measure::converged] == 0)
      report.warnings.push_back(
          fmt::format("{} fails its checks of convergence, so its score may be off", label));
  }
  report.sections = {{"Ranking", {table}}};
  const auto real = [](const char* name) { return Column(name, ColumnType::real); };
  report.files.push_back(
      {"comparison.csv",
       DataTable::of({"fit", "model", real("groups"), real("loo"), real("loo_se"), "difference",
                      "se", real("waic"), real("waic_difference"), real("waic_se"), "note"},
                     std::move(rows))});
  return report;
}

}  // namespace

Report comparison_report(const std::vector<NamedFit>& fits, int threads, const Monitor& monitor) {
  if (fits.size() < 2) throw InputError("a comparison needs two or more fits");
  const NamedFit& first = fits.front();
  const Network& network = first.fit.network();
  std::vector<std::vector<int>> positions;
  bool mixes_laws = false;
  for (const NamedFit& each : fits) {
    if (each.fit.likelihood() == nullptr || !each.measures.has(Measure::loo))
      throw InputError(each.name + " has no score, which takes draws and their network");
    check_comparable(first, each, positions.emplace_back(positions_in(each, first)));
    mixes_laws = mixes_laws || is_normal(each.fit) != is_normal(first.fit);
  }
  const double zeros = network.all_dyads() - count_of(network.edges());
  const bool edges_only = mixes_laws && zeros > 0;
  const CommonPairs common(first.fit.trace(), network, edges_only, monitor.part(0));
  std::vector<ScoredFit> ranking;
  ranking.reserve(fits.size());
  for (std::size_t i = 0; i < fits.size(); ++i)
    ranking.push_back(score_fit(fits[i], common, positions[i], edges_only, threads,
                                monitor.part(1.0 / count_of(fits))));
  std::ranges::stable_sort(ranking, {}, [](const ScoredFit& each) { return each.scores.loo; });
  Report report = report_on(ranking, common, network.all_dyads() - (edges_only ? zeros : 0));
  if (edges_only) {
    report.answer += fmt::format(
        " The scores leave out {} of weight 0, for which only the normal law gives a density.",
        count_noun(std::llround(zeros), "pair"));
  }
  return report;
}

}  // namespace pexsbm
