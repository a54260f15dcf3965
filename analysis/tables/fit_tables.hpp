#pragma once

// The tables and CSV files of a single fit.

#include "analysis/prediction/unobserved.hpp"
#include "analysis/summary/block_estimates.hpp"
#include "analysis/summary/fit_summary.hpp"
#include "analysis/tables/data_table.hpp"
#include "analysis/tables/table.hpp"
#include "core/likelihood/likelihood.hpp"
#include "core/network/dataset.hpp"

namespace pexsbm {

Table measures_table(const std::string& title, const Measures& measures);
Table groups_table(const NodeTable& nodes, const Partition& estimate, const Certainty& certainty);
/// Which groups every chain agrees on, in a sentence or two. Empty for one chain.
std::string agreement_text(const Certainty& certainty);
/// A sentence on any groups that few draws have, and else nothing.
std::string rare_groups_text(const Certainty& certainty);
/// No rows if the chains agree on every group.
Table disagreements_table(const NodeTable& nodes, const Partition& estimate,
                          const Certainty& certainty);
/// No rows for a single partition.
Table ball_table(const FitSummary& summary);
Table diagnostics_table(const FitSummary& summary);
/// "4 chains of 52000 sweeps, with jumps between modes".
std::string round_text(const Round& round);
/// No rows for a fit of one round.
Table rounds_table(const Rounds& rounds);
/// The posterior of each parameter that has a hyperprior. No rows if none has.
Table parameters_table(const std::vector<Series>& parameters);
/// No rows without checks.
Table fit_checks_table(const Dataset& data, const FitChecks& checks);

DataTable fit_checks_data(const Dataset& data, const FitChecks& checks);
DataTable certainty_data(const NodeTable& nodes, const Partition& estimate,
                         const Certainty& certainty);
/// The ball's three bounds, a column each.
DataTable ball_data(const NodeTable& nodes, const CredibleBall& ball);
/// Further figures of a fit, as `quantity,value`.
DataTable details_data(const FitSummary& summary);
/// Each block's mean weight with its central 95% interval, given the estimate.
DataTable blocks_data(const Network& network, std::shared_ptr<const BlockEstimates> blocks);
/// Likewise each node's propensity in each relation and direction.
DataTable propensities_data(const Dataset& data, std::shared_ptr<const BlockEstimates> blocks);

using PredictedPairSink = std::function<void(const Edge&, const PairPrediction&)>;
/// A row for each pair that `for_each_pair` gives. Binary edges have no column `mean`.
DataTable predicted_pairs_data(const Dataset& data, WeightDomain domain,
                               std::function<void(const PredictedPairSink&)> for_each_pair);

}  // namespace pexsbm
